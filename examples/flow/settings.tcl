set top cpu
set part xc7a35tcpg236-1
