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

proc ::tcl::_test::AddLibraries {folders} {
    variable moduleFolders {}
    set ::auto_path [concat $folders $::auto_path]
    foreach folder [lreverse $folders] {
        # A folder that Tcl refuses is on auto_path all the same.
        if {![Try {::tcl::tm::path add $folder}]} {lappend moduleFolders $folder}
    }
    if {![llength $moduleFolders]} return
    trace add execution ::tcl::tm::add enter ::tcl::_test::ModuleFolderAdding
    trace add execution ::tcl::tm::add leave ::tcl::_test::ModuleFolderAdded
}

::tcl::_test::AddLibraries [dict get $::tcl::_test::job lib]
