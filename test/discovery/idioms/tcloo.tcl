oo::class create Shape {
    variable options
    #: ::Shape constructor = -fill _, -width _; interleaved
    constructor {args} {
        array set options {-fill none -width 1}
        my configure {*}$args
    }
    #: ::Shape configure = -fill _, -width _; interleaved
    method configure {args} {
        foreach {key value} $args {
            if {![info exists options($key)]} { error "bad option" }
            set options($key) $value
        }
    }
    #: ::Shape draw = -scale _; leading 1, interleaved
    method draw {canvas args} { my Parse $args }
    method Parse {words} { dict merge {-scale 1} $words }
}

oo::class create Circle {
    superclass Shape
    #: ::Circle draw = -arc, -scale _; leading 1, interleaved
    method draw {canvas args} {
        if {"-arc" ni $args} { next $canvas {*}$args }
    }
}

#: ::Circle edit = word 0: move=::Circle edit move, hide=::Circle edit hide, more
#: ::Circle edit move = -fill _, -width _; interleaved
oo::define Circle method edit {action args} {
    switch $action {
        move { [self] configure {*}$args }
        hide { return }
        default { return }
    }
}

#: ::circle = -fill _, -width _; interleaved
proc circle {args} { Circle new {*}$args }

oo::class create First
foreach class {First} {
    oo::define $class {
        #: $class snap = -file _; interleaved
        method snap {args} {
            array set options {-file {}}
            array set options $args
        }
    }
}
