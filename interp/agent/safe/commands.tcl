# --safe: the guarded forms of the commands that Tcl hides from a safe interpreter.

proc ::tcl::_test::safe::Refuse {action args} {
    return -code error -errorcode {TCL_TEST SAFE} "--safe does not let a test $action"
}

proc ::tcl::_test::safe::Nothing {} {}

proc ::tcl::_test::safe::Usage {usage} {
    return -code error -errorcode {TCL WRONGARGS} "wrong # args: should be \"$usage\""
}

# The message is the same whether a file outside exists or not.
proc ::tcl::_test::safe::Readable {path verb} {
    if {[set real [SourceFile $path]] ne ""} {return $real}
    set real [Reach $path]
    if {$real ne "" && [regexp $::tcl::_test::safe::sourceName $real] && ![file exists $real]} {
        return -code error -errorcode {POSIX ENOENT {no such file or directory}} \
            "couldn't $verb \"$path\": no such file or directory"
    }
    Refuse "read \"$path\": only Tcl source under the root and the library paths can be read"
}

proc ::tcl::_test::safe::Source {args} {
    variable child
    set options [lrange $args 0 end-1]
    # Tcl 9's library passes -nopkg.
    if {$options eq "-nopkg"} {set options {}}
    if {![llength $args] || [llength $options] && ([llength $options] != 2 || [lindex $options 0] ne "-encoding")} {
        Usage {source ?-encoding name? fileName}
    }
    set path [lindex $args end]
    # In a safe interpreter `package require` tries an index in each folder, and complains of any error but this one.
    if {[string match */pkgIndex.tcl $path] && [catch {Readable $path {read file}} message]} {
        return -code error -errorcode {POSIX EACCES {permission denied}} $message
    }
    set real [Readable $path {read file}]
    interp invokehidden $child source {*}$options $real
}

proc ::tcl::_test::safe::Open {args} {
    variable child
    if {[llength $args] ni {1 2 3}} {Usage {open fileName ?access? ?permissions?}}
    lassign [linsert $args end r] path access
    if {[string match |* $path]} {Refuse "run a program with open"}
    if {$access ni {r rb RDONLY {RDONLY BINARY}}} {Refuse "write a file: \"$path\""}
    set channel [open [Readable $path open] $access]
    interp transfer {} $channel $child
    return $channel
}

proc ::tcl::_test::safe::File {subcommand args} {
    variable child
    set path [lindex $args 0]
    switch -- $subcommand {
        extension - join - pathtype - rootname - separator - split {return [file $subcommand {*}$args]}
        channels {return [interp eval $child [list ::tcl::chan::names {*}$args]]}
        copy - delete - link - mkdir - rename - tempdir - tempfile {Refuse "write a file: file $subcommand"}
    }
    set known {dirname executable exists isdirectory isfile mtime nativename normalize readable size system tail type writable}
    if {[llength [set matches [lsearch -all -inline -glob $known $subcommand*]]] != 1} {Refuse "use file $subcommand"}
    set subcommand [lindex $matches 0]
    if {$subcommand eq "mtime" && [llength $args] == 2} {Refuse "write a file: file mtime"}
    if {[llength $args] != 1} {Usage "file $subcommand name"}
    # Tcl 8 would look up the user.
    if {[string match ~* $path]} {set path ./$path}
    switch -- $subcommand {
        dirname - nativename - tail {file $subcommand $path}
        normalize {expr {[Reach $path] eq "" ? [Collapsed $path] : [file normalize $path]}}
        executable - writable {return 0}
        exists - isdirectory - isfile - readable {expr {[set real [Reach $path]] ne "" && [file $subcommand $real]}}
        default {
            if {[set real [Reach $path]] eq ""} {set real [Readable $path read]}
            file $subcommand $real
        }
    }
}

# `file normalize`, without looking at the file system. A path that leaves what is permitted does not come back in.
proc ::tcl::_test::safe::Collapsed {path} {
    if {$path eq ""} return
    set kept {}
    foreach part [file split [file join [pwd] $path]] {
        if {$part eq ".." && [llength $kept] > 1} {set kept [lrange $kept 0 end-1]}
        if {$part ni {. ..}} {lappend kept $part}
    }
    set collapsed [file join {*}$kept]
    expr {[Reach $collapsed] eq "" ? $collapsed : [file join [pwd] $path]}
}

proc ::tcl::_test::safe::Glob {args} {
    set options {-directory -join -nocomplain -path -tails -types --}
    set given {}
    while {[string match -* [lindex $args 0]]} {
        set args [lassign $args word]
        if {[llength [set option [lsearch -all -inline -glob $options $word*]]] != 1} {
            return -code error "bad option \"$word\": must be [join $options {, }]"
        }
        if {$option eq "--"} break
        dict set given $option {}
        if {$option ni {-directory -path -types}} continue
        set args [lassign $args value]
        dict set given $option [list $value]
    }
    if {![llength $args]} {Usage {glob ?-option value ...? name ?name ...?}}
    set words {}
    dict for {option value} $given {lappend words $option {*}$value}
    set base {}
    if {[dict exists $given -tails] && [dict exists $given -directory]} {set base [lindex [dict get $given -directory] 0]}
    if {[dict exists $given -tails] && [dict exists $given -path]} {set base [File dirname [lindex [dict get $given -path] 0]_]}

    # An error could tell of what is outside.
    if {[catch {glob -nocomplain {*}$words -- {*}$args} names]} {set names {}}
    set found {}
    foreach name $names {
        if {[Reach [file join $base $name]] ne ""} {lappend found $name}
    }
    if {[llength $found] || [dict exists $given -nocomplain] || [package vsatisfies [info tclversion] 9]} {return $found}
    return -code error -errorcode {TCL OPERATION GLOB NOMATCH} "no files matched glob pattern \"[join $args]\""
}

proc ::tcl::_test::safe::Pwd {} {
    pwd
}

proc ::tcl::_test::safe::Cd {{path ~}} {
    if {[set real [Reach $path]] eq ""} {Refuse "go to \"$path\": it is no folder under the root or the library paths"}
    cd $real
}

# `clock` sources the file of a locale or a time zone, and does so in this interpreter.
proc ::tcl::_test::safe::Clock {args} {
    foreach option [lrange $args 1 end-1] value [lrange $args 2 end] {
        if {
            [string match -l* $option] && ![regexp {^[\w@.-]*$} $value]
            || [string match -t* $option] && [regexp {^:*/|^:*[A-Za-z]:|\.\.|[~\\]} $value]
        } {
            Refuse "give clock a path: $option $value"
        }
    }
    ::clock {*}$args
}

# Expect's `exit` would take a script.
proc ::tcl::_test::safe::Exit {{status 0}} {
    if {![string is integer -strict $status]} {return -code error "expected integer but got \"$status\""}
    exit [expr {$status}]
    # That of OpenSTA returns.
    interp invokehidden [interp create -safe] exit $status
}

proc ::tcl::_test::safe::SystemEncoding {args} {
    if {[llength $args]} {Refuse "change the system encoding"}
    encoding system
}
