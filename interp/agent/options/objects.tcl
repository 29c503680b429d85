# Watches the methods that have no measured body and pass through no command of their class system: the `configure` of
# properties, what a class delegates, and those of unmeasured code. The one place to see their calls is each object's command.

namespace eval ::tcl::_test::options {
    # By class: the id of each such method, by its name. A name may end in `*`.
    variable members
    # The first words of those names, of any class.
    variable openers {}
    # The ids of the `configure` methods that also get the words of a creation.
    variable creating
    # By class: those that inherit from it, as the source says, for a class system that cannot be asked.
    variable declaredHeirs
    # By object: how much its trace has cost in this test, for calls of other methods. Then the traces that ran out.
    variable wasted
    variable paused {}
}

proc ::tcl::_test::options::ExpectMember {class method id implicit} {
    variable members
    variable creating
    variable declaredHeirs
    if {$implicit eq "heir"} {return [lappend declaredHeirs($class) $method]}
    dict set members($class) $method $id
    dict set ::tcl::_test::options::openers [lindex [split $method] 0] {}
    if {$implicit eq "creation"} {set creating($id) 1}
}

# The classes that inherit from one, or mix it in. No method of theirs is called to find out.
proc ::tcl::_test::options::Heirs {class} {
    if {![Try {info class subclasses $class} heirs]} {return $heirs}
    variable declaredHeirs
    if {[info exists declaredHeirs($class)]} {return $declaredHeirs($class)}
    set heirs {}
    foreach question {subclass {mixinof -scope class}} {
        set question [lassign $question method]
        if {![Try {::nsf::directdispatch $class ::nsf::methods::class::info::$method {*}$question} found]} {
            lappend heirs {*}$found
        }
    }
    return $heirs
}

proc ::tcl::_test::options::WatchMakers {args} {
    variable members
    variable lineage
    TraceOnce ::snit::RT.MakeInstanceCommand ::tcl::_test::options::SnitMade
    array unset lineage
    foreach class [array names members] {
        if {[namespace which $class] eq ""} continue
        set family [list $class]
        for {set at 0} {$at < [llength $family]} {incr at} {
            set each [lindex $family $at]
            lappend lineage($each) $class
            set callback [expr {[info exists ${each}::Snit_info] ? "MemberCalled" : "ClassCalled"}]
            TraceOnce $each [list ::tcl::_test::options::$callback $each]
            foreach heir [Heirs $each] {
                if {$heir ni $family} {lappend family $heir}
            }
        }
    }
}

proc ::tcl::_test::options::SnitMade {call code result op} {
    variable members
    lassign $call - type - object
    if {$code != 0 || ![info exists members($type)]} return
    TraceOnce ::[string trimleft $object :] [list ::tcl::_test::options::MemberCalled $type]
}

proc ::tcl::_test::options::CountMember {id words code} {
    CountTraced $id $words {}
    if {$code == 1} {CountTraced $id $words !}
}

# XOTcl and Itcl make an object of a first word that is no method, which only the result shows.
proc ::tcl::_test::options::ClassCalled {class call code result op} {
    variable members
    variable lineage
    variable creating
    set verb [lindex $call 1]
    # It may be a method of the class itself.
    if {$verb ni {configure constructor new create} && [info exists members($class)] && [dict exists $members($class) $verb]} {
        return [CountMember [dict get $members($class) $verb] [lrange $call 2 end] $code]
    }
    if {$verb ni {new create} && ($code != 0 || [namespace tail $verb] ni [list [namespace tail $result] #auto])} return
    set callback [list ::tcl::_test::options::MemberCalled $class]
    set object [expr {$code == 0 ? [uplevel 1 [list ::namespace which $result]] : ""}]
    # XOTcl has called `create` by now.
    if {$verb ne "create" && $object ne "" && [list leave $callback] in [trace info execution $object]} return
    set words [lrange $call [expr {$verb eq "create" || [lindex $call 2] eq "-childof" ? 3 : 2}] end]
    if {[lindex $call 2] eq "-childof"} {set words [lrange $words 1 end]}
    foreach base [expr {[info exists lineage($class)] ? $lineage($class) : {}}] {
        if {[dict exists $members($base) constructor]} {CountMember [dict get $members($base) constructor] $words $code}
        if {![dict exists $members($base) configure]} continue
        set id [dict get $members($base) configure]
        if {[info exists creating($id)]} {CountMember $id $words $code}
    }
    if {$object eq ""} return
    TraceOnce $object $callback
    if {![Try {info object namespace $object} inside]} {TraceOnce ${inside}::my $callback}
}

# The id of the method that a call names, and how many words name it. A `*` stands for what the type does not define.
proc ::tcl::_test::options::MemberOf {class call} {
    variable members
    foreach length {1 2 3} {
        set name [lrange $call 1 $length]
        if {[dict exists $members($class) $name]} {return [list [dict get $members($class) $name] $length]}
        if {[info exists ${class}::Snit_methodInfo($name)] || [info exists ${class}::Snit_typemethodInfo($name)]} continue
        set name [lreplace $name end end *]
        if {$name eq "*" && [lindex $call 1] in {cget configure configurelist create}} break
        if {[dict exists $members($class) $name]} {return [list [dict get $members($class) $name] $length]}
        break
    }
}

# Counts a call for each class that has the method, and tells whether any has.
proc ::tcl::_test::options::CountIfMember {class call code} {
    variable lineage
    variable members
    set isMember 0
    foreach base [expr {[info exists lineage($class)] ? $lineage($class) : [list $class]}] {
        if {![info exists members($base)] || ![llength [set member [MemberOf $base $call]]]} continue
        set words [lrange $call [lindex $member 1]+1 end]
        # With one word, the `configure` of TclOO only asks.
        if {[llength $words] == 1 && [lindex $call 1] eq "configure" && ![Try {info class methods $base}]} continue
        set isMember 1
        CountMember [lindex $member 0] $words $code
    }
    return $isMember
}

# Tcl spells out each traced call, so an object that is busy with other methods is left alone until the next test.
proc ::tcl::_test::options::MemberCalled {class call code result op} {
    variable openers
    variable wasted
    set mayBeMember [expr {[dict exists $openers [lindex [split [lrange $call 1 1]] 0]] || [dict exists $openers *]}]
    if {$mayBeMember && [CountIfMember $class $call $code]} return
    set object [lindex $call 0]
    if {[incr wasted($object) [expr {500 + [string length $call]}]] < 500000} return
    variable paused
    set object [uplevel 1 [list ::namespace which $object]]
    set callback [list ::tcl::_test::options::MemberCalled $class]
    if {![Try {trace remove execution $object leave $callback}]} {lappend paused $object $callback}
}

proc ::tcl::_test::options::WatchObjectsAgain {args} {
    variable wasted
    variable paused
    foreach {object callback} $paused {TraceOnce $object $callback}
    set paused {}
    array unset wasted
    WatchMakers
}

namespace eval ::tcl::_test::options {
    # By class: those of `members` that it is, or inherits from.
    variable lineage
    On sourced ::tcl::_test::options::WatchMakers
    On test-start ::tcl::_test::options::WatchObjectsAgain
}
