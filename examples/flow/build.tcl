# Builds a bitstream: vivado -mode batch -source build.tcl
source -notrace settings.tcl

read_verilog $top.v
synth_design -top $top -part $part
set_property PACKAGE_PIN U16 [get_ports led[0]]
place_design
route_design

set slack [get_property SLACK [get_timing_paths]]
if {$slack < 0} {
    puts "Timing failed by $slack ns"
    exit 1
}
write_bitstream -force $top.bit
