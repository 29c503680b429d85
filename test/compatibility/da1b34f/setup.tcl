source lib/shop.tcl
