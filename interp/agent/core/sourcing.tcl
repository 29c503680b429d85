# Watches `source`, and the other ways to load code, so that the runner can tell which tests a change affects.
# A trace leaves the command as it is, and follows it through a rename.

proc ::tcl::_test::WatchSourcing {} {
    trace add execution ::source enter ::tcl::_test::Sourcing
    trace add execution ::source leave ::tcl::_test::Sourced
    foreach {name callback} {open Opening load Loading} {
        if {[namespace which ::$name] ne ""} {trace add execution ::$name enter ::tcl::_test::$callback}
    }
    if {[info exists ::argv0]} {On process [list ::tcl::_test::NoteLoaded $::argv0]}
}

proc ::tcl::_test::Sourcing {command op} {
    set path [lindex $command end]
    if {[IsOurs $path]} return
    if {![string match *pkgIndex.tcl $path]} {return [NoteLoaded $path]}
    if {[RealLevel] > 1 && [lindex [RealLevel -1] 0] in {::tclPkgUnknown tclPkgUnknown}} {
        Load core/indexes
        indexes::Rest [expr {[RealLevel] - 1}]
    }
}

# A program may read a file and evaluate its text, as Tcl does for a safe interpreter.
proc ::tcl::_test::Opening {command op} {
    lassign $command - path access
    if {[string match |* $path]} {return [ChildStarting [list exec [string range $path 1 end]] $op]}
    if {$access ni {{} r rb RDONLY}} return
    if {[string tolower [string range $path [string last . $path] end]] in {.tcl .tm .itcl .itk .exp .test}} {NoteLoaded $path}
}

proc ::tcl::_test::Loading {command op} {
    NoteLoaded [lsearch -inline -not -glob [lrange $command 1 end] -*]
}

# A safe interpreter has no agent, and is given its files through its hidden `source`.
proc ::tcl::_test::WatchSafeChild {child} {
    set name [namespace which ::$child]
    if {[llength $child] == 1 && $name ne ""} {trace add execution $name enter ::tcl::_test::SourcingHidden}
}

proc ::tcl::_test::SourcingHidden {command op} {
    if {[string match inv* [lindex $command 1]] && "source" in $command} {NoteLoaded [lindex $command end]}
}

proc ::tcl::_test::NoteLoaded {path} {
    variable job
    variable noted
    if {$path eq "" || [string match *pkgIndex.tcl $path] || [IsOurs $path]} return
    set path [RealPath $path]
    set real [Resolve $path [list [dict get $job root]]]
    if {$real eq ""} {
        if {[info exists ::tcl_library] && [string first $::tcl_library/ $path] == 0} return
        if {[Try {file normalize $path} real]} return
    }
    if {[info exists noted($real)]} return
    set noted($real) 1
    if {![Try {file isfile $real} isFile] && $isFile} {Emit loaded $real}
}

proc ::tcl::_test::Sourced {command code result op} {
    set path [lindex $command end]
    if {[string match *pkgIndex.tcl $path] || [IsOurs $path]} return
    if {[MissedTcltest]} {WatchTcltest $path}
    if {[string match *framework.exp $path]} {Load core/dejagnu; WatchDejaGnu}
    set path [RealPath $path]
    if {$code == 1} {SourceFailed $path $result}
    Fire sourced $path
}

# A runner may catch the error and go on to the next file.
proc ::tcl::_test::SourceFailed {path message} {
    if {[InTest] || [Try {file normalize $path} file]} return
    Emit source-failed $file $message [Original [expr {[info exists ::errorInfo] ? $::errorInfo : $message}]]
}

# The real path of a file that is within one of these folders, or nothing.
proc ::tcl::_test::Resolve {path folders} {
    # Tcl resolves every link but the last, so a step is added and taken away.
    foreach script {{file dirname [file normalize $path/_]} {file normalize $path}} {
        if {[Try $script candidate]} return
        foreach folder $folders {
            if {[string first [string trimright $folder /]/ $candidate/] == 0} {return $candidate}
        }
    }
}
