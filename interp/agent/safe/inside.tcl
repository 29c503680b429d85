# The part of --safe that runs inside the safe interpreter. Nothing here is trusted.

proc ::tcl::_test::BootInside {} {
    variable loaded core/wire
    Boot
    unset -nocomplain ::env
}

proc ::tcl::_test::RunTestFile {path} {
    Prepare
    RunScript $path
    if {[namespace which ::exit] ne ""} {catch {uplevel #0 {exit 0}}}
    Flush exit {} [MissedTcltest] 0
}
