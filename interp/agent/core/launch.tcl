# A host other than tclsh is given a copy of this file, under the name of the script, with the job's folder filled in.
# It must be readable by any Tcl, Jim included.
if {[catch {namespace eval :: {::tcl::pkgconfig list; apply {{} {}}}}]} {
    set ::_tcl_test(folder) @FOLDER@
    source [file join @AGENT@ hosts agentless.tcl]
} else {
    if {![namespace exists ::tcl::_test]} {
        [lindex [concat [info commands ::builtin_source] source] 0] @INIT@
    }
    ::tcl::_test::Load hosts/launched
    ::tcl::_test::Launch
}
