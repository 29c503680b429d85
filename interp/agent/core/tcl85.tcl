# In Tcl 8.5 `namespace` is no ensemble yet. This adds those of its subcommands that the agent calls directly.

if {[namespace which ::tcl::namespace::current] eq ""} {
    namespace eval ::tcl::namespace {}
    apply {{} {
        foreach name {children current exists qualifiers tail unknown which} {
            proc ::tcl::namespace::$name args "::uplevel 1 \[::linsert \$args 0 ::namespace $name\]"
        }
    }}
}
