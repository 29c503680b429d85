# Puts the folders of --lib first on auto_path and on the module path.

# Tcl refuses a module folder that is above or below another, so ours step aside while the program adds its own.
proc ::tcl::_test::ModuleFolderAdding {command op} {
    variable moduleFolders
    variable modulePath $::tcl::tm::paths
    foreach folder $moduleFolders {
        set ::tcl::tm::paths [lsearch -all -inline -not -exact $::tcl::tm::paths $folder]
    }
}

proc ::tcl::_test::ModuleFolderAdded {command code result op} {
    variable modulePath
    set added {}
    foreach folder $::tcl::tm::paths {
        if {$folder ni $modulePath} {lappend added $folder}
    }
    set ::tcl::tm::paths [concat $added $modulePath]
}

# Tcl loads its module system when it is first needed, which in most child interpreters is never.
proc ::tcl::_test::AddModuleFolders {args} {
    variable moduleFolders
    if {[info exists moduleFolders] || $::tcl::_test::interp ne "main" && ![llength [info procs ::tcl::tm::add]]} return
    set moduleFolders {}
    foreach folder [lreverse [dict get $::tcl::_test::job lib]] {
        # A folder that Tcl refuses is on auto_path all the same.
        if {![Try {::tcl::tm::path add $folder}]} {lappend moduleFolders $folder}
    }
    if {![llength $moduleFolders]} return
    trace add execution ::tcl::tm::add enter ::tcl::_test::ModuleFolderAdding
    trace add execution ::tcl::tm::add leave ::tcl::_test::ModuleFolderAdded
}

set ::auto_path [concat [dict get $::tcl::_test::job lib] $::auto_path]
::tcl::_test::AddModuleFolders
if {![info exists ::tcl::_test::moduleFolders]} {::tcl::_test::On sourced ::tcl::_test::AddModuleFolders}
