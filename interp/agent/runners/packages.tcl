# Lets `package require` find the packages of the project's tree, and prefer them to an installed copy.
#
# Putting their folders on auto_path would not do: Tcl takes the highest version wherever it is, and a
# project that sets its own paths should get the copy that it chose. So this steps in only after Tcl has looked.

namespace eval ::tcl::_test::packages {
    namespace path ::tcl::_test
    variable offers [Setting runners/packages offers]
    variable seen {}
}

proc ::tcl::_test::packages::Calling {command op} {
    variable offers
    variable seen
    if {[lindex $command 1] ni {require req}} return
    set name [lindex $command [expr {[lindex $command 2] eq "-exact" ? 3 : 2}]]
    if {![dict exists $offers $name] && ![dict exists $offers *]} return
    if {[dict exists $seen $name] || [package provide $name] ne ""} return
    dict set seen $name {}
    Try {Offer $name}
    dict unset seen $name
}

proc ::tcl::_test::packages::Offer {name} {
    variable offers
    set key [expr {[dict exists $offers $name] ? $name : "*"}]
    set isNamed [expr {$name in [Setting runners/packages named]}]
    if {!$isNamed && ![llength [package versions $name]] && [package unknown] ne ""} {
        uplevel #0 [package unknown] [list $name 0-]
    }
    set isPreferred [expr {$key ne "*" && [Setting runners/packages prefer]}]
    if {!$isNamed && !$isPreferred && [llength [package versions $name]]} return

    set kept {}
    set installed {}
    foreach version [package versions $name] {
        set script [package ifneeded $name $version]
        lappend [expr {$isNamed || [IsInstalled $script] ? "installed" : "kept"}] $version $script
    }
    package forget $name
    if {![llength $kept]} {
        foreach offer [dict get $offers $key] {Try {Register $name {*}$offer}}
        # An index may be for another version of Tcl, or for another system.
        if {![llength [package versions $name]]} {set kept $installed}
    }
    foreach {version script} $kept {package ifneeded $name $version $script}
}

# Whether the script that loads a package names a file, and none of the project's.
proc ::tcl::_test::packages::IsInstalled {script} {
    foreach folder [concat [list [dict get $::tcl::_test::job root]] [dict get $::tcl::_test::job lib]] {
        if {[string first $folder/ $script] >= 0} {return 0}
    }
    regexp {(^|[\s\{"])([A-Za-z]:)?/[^\s/]+/} $script
}

proc ::tcl::_test::packages::Register {name path version} {
    if {[file tail $path] eq "pkgIndex.tcl"} {
        ::apply {{dir} {source $dir/pkgIndex.tcl}} [file dirname $path]
    } elseif {[file extension $path] eq ".tm"} {
        package ifneeded $name $version "[list package provide $name $version];[list source -encoding utf-8 $path]"
    } else {
        package ifneeded $name $version "[list source $path];[list package provide $name $version]"
    }
}

trace add execution ::package enter ::tcl::_test::packages::Calling
