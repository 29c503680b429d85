# For --verbose: says how much has been printed before each test begins and ends.

proc ::tcl::_test::Printed {} {
    Emit printed [OutputSize]
}

::tcl::_test::On flush ::tcl::_test::Printed
