# Logs TclOO methods. A method is not a command, so the traces are on each object, on its `my`, and on `next`.

proc ::tcl::_test::tracelog::FollowObject {object} {
    # An object's namespace stays the same when the object is renamed.
    set home [info object namespace $object]
    foreach command [list $object ${home}::my] {
        if {[namespace which $command] eq ""} continue
        trace add execution $command enter [list ::tcl::_test::tracelog::Guarded MethodEntered $home]
        trace add execution $command leave ::tcl::_test::tracelog::FollowNew
        trace add execution $command leave [list ::tcl::_test::tracelog::Guarded MethodLeft $home]
    }
    variable objects
    set objects($home) $object
    trace add command $object {rename delete} [list ::tcl::_test::tracelog::ObjectMoved $home]
}

proc ::tcl::_test::tracelog::ObjectMoved {home old new op} {
    variable objects
    variable destroying
    set objects($home) $new
    if {$new ne ""} return
    unset objects($home)
    # There will be no leave trace for `destroy`, whose result is empty.
    if {[info exists destroying($home)]} {Guarded Destroyed $destroying($home)}
    unset -nocomplain destroying($home)
}

proc ::tcl::_test::tracelog::Destroyed {depth name} {
    Log trace-leave call $name Inf 0 {}
}

# A class, its mixins and what it inherits from, in the order that methods are looked for.
proc ::tcl::_test::tracelog::Lineage {class} {
    set classes {}
    foreach mixin [info class mixins $class] {lappend classes {*}[Lineage $mixin]}
    lappend classes $class
    foreach parent [info class superclasses $class] {lappend classes {*}[Lineage $parent]}
    return $classes
}

# The name and the parameters of a class's own method, or nothing if that is not a script.
proc ::tcl::_test::tracelog::ClassMethod {class method} {
    switch -- $method {
        <constructor> {if {[Try {info class constructor $class} definition]} return}
        <destructor> {
            if {[Try {info class destructor $class} body] || $body eq ""} return
            set definition [list {} $body]
        }
        default {
            if {$method ni [info class methods $class -private] || [info class methodtype $class $method] ne "method"} return
            set definition [info class definition $class $method]
        }
    }
    if {[llength $definition]} {list "$class [string trim $method <>]" [lindex $definition 0]}
}

# What a call runs: a name, its parameters, and how many words come before their values. Or nothing.
proc ::tcl::_test::tracelog::Method {home words} {
    variable objects
    if {![info exists objects($home)]} return
    set object $objects($home)
    set method [lindex $words 1]
    if {$method in [info object methods $object -private] && [info object methodtype $object $method] eq "method"} {
        return [list "$object $method" [lindex [info object definition $object $method] 0] 2]
    }
    set classes {}
    foreach class [list {*}[info object mixins $object] [info object class $object]] {lappend classes {*}[Lineage $class]}
    set choices [list $classes $method 2]
    if {$method eq "destroy"} {lappend choices $classes <destructor> 2}
    if {$method in {new create} && [info object isa class $object]} {
        lappend choices [Lineage $object] <constructor> [expr {$method eq "new" ? 2 : 3}]
    }
    foreach {classes method skipped} $choices {
        foreach class $classes {
            if {[llength [set found [ClassMethod $class $method]]]} {return [linsert $found end $skipped]}
        }
    }
}

proc ::tcl::_test::tracelog::MethodEntered {depth home words op} {
    variable destroying
    lassign [Method $home $words] name parameters skipped
    if {$name eq "" || ![IsWanted $name]} return
    if {[string match {* destructor} $name]} {set destroying($home) $name}
    Entered $depth $name $parameters $words $op $skipped
}

# Objects are followed from the start, though nothing may be logged yet.
proc ::tcl::_test::tracelog::FollowNew {words code result op} {
    variable objects
    if {$code == 0 && [lindex $words 1] in {new create} && [string match ::* $result] && [info object isa object $result]} {
        if {![info exists objects([info object namespace $result])]} {FollowObject $result}
    }
    return $result
}

proc ::tcl::_test::tracelog::MethodLeft {depth home words code result op} {
    lassign [Method $home $words] name
    if {$name ne "" && [IsWanted $name]} {Left $depth $name $words $code $result $op}
}

# Between here and the method are the levels of a handler and of Guarded.
proc ::tcl::_test::tracelog::NextMethod {} {
    if {[Try {uplevel 3 {::oo::Helpers::self next}} next] || ![llength $next]} return
    if {[info object isa class [lindex $next 0]]} {ClassMethod {*}$next}
}

proc ::tcl::_test::tracelog::NextEntered {depth words op} {
    lassign [NextMethod] name parameters
    if {$name ne "" && [IsWanted $name]} {Entered $depth $name $parameters $words $op}
}

proc ::tcl::_test::tracelog::NextLeft {depth words code result op} {
    lassign [NextMethod] name
    if {$name ne "" && [IsWanted $name]} {Left $depth $name $words $code $result $op}
}

namespace eval ::tcl::_test::tracelog {
    # The command of each object, and the destructor that is running for it, by the object's namespace.
    variable objects
    variable destroying
    FollowObject ::oo::class
    FollowObject ::oo::object
    trace add execution ::oo::Helpers::next enter {::tcl::_test::tracelog::Guarded NextEntered}
    trace add execution ::oo::Helpers::next leave {::tcl::_test::tracelog::Guarded NextLeft}
}
