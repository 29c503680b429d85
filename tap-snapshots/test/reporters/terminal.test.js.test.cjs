/* IMPORTANT
 * This snapshot file is auto-generated, but designed for humans.
 * It should be checked into source control and tracked carefully.
 * Re-generate by setting TAP_SNAPSHOT=1 and running tests.
 * Make sure to inspect the output below.  Do not ignore changes!
 */
'use strict'
exports[`test/reporters/terminal.test.js > TAP > a failing run > failures 1`] = `
$ tcl-test
✗ tests/cart.test  6 failed  TIME

Coverage      Stmts Branch  Procs  Lines  Uncovered lines
lib/cart.tcl  80.0%  50.0%   100%  80.0%  7, 11

✗ tests/cart.test:3  cart-1 no price
  key "price" not known in dictionary  (error code TCL LOOKUP DICT price)
  at lib/cart.tcl:13 in price
    11 │             return 0
    12 │         }
  > 13 │         return [dict get $item price]
    14 │     }
    15 │ }
  from lib/cart.tcl:5 in cart::total  price $item
  from tests/cart.test:4 in the test's body  cart::total {{name pen}}
  Rerun: tcl-test tests/cart.test --match cart-1

✗ tests/cart.test:6  cart-2 a receipt
  wrong result
  - expected  + actual
  - net 2 tax {rate 19 due 0}
  + net 2 tax {rate 20 due 0}
  key tax, key rate (index 3 1): expected 19, got 20
  > 6 │ test cart-2 {a receipt} -body {
    7 │     puts printing
    8 │     list net 2 tax {rate 20 due 0}
    9 │ } -result {net 2 tax {rate 19 due 0}}
  Output
  │ printing
  Rerun: tcl-test tests/cart.test --match cart-2

✗ tests/cart.test:10  cart-3 a heading
  wrong result
  - expected  + actual
  - Sum·due
  + Sum··due
  only white space differs, after Sum: expected "·", got "··"
  > 10 │ test cart-3 {a heading} -body {format "%s  %s" Sum due} -result {Sum due}
  Rerun: tcl-test tests/cart.test --match cart-3

✗ tests/cart.test:12  cart-4a odd prices
  expected integer but got "a"  (error code TCL VALUE INTEGER)
  at lib/cart.tcl:5 in cart::total
    3 │ set sum 0
    4 │ foreach item $items {
  > 5 │     incr sum [price $item]
    6 │ }
    7 │ return $sum
  from tests/cart.test:12 in the test's body  cart::total [list "price $price"]
  The same failure 3 times. The others:
    tests/cart.test:12  cart-4b  expected integer but got "b"
    tests/cart.test:12  cart-4c  expected integer but got "c"
  Rerun: tcl-test tests/cart.test --match cart-4a

Files  1 failed
Tests  6 failed
Run    FAILED in TIME
exit 1

`

exports[`test/reporters/terminal.test.js > TAP > a passing run > plain 1`] = `
$ tcl-test
✓ tests/cart.test  1 passed, 1 skipped  TIME

Coverage      Stmts Branch  Procs  Lines  Uncovered lines
lib/cart.tcl  90.0%  50.0%   100%  90.0%  11

Files  1 passed
Tests  1 passed, 1 skipped
Run    PASSED in TIME
exit 0

`

exports[`test/reporters/terminal.test.js > TAP > a passing run > verbose 1`] = `
$ tcl-test --verbose --no-coverage
    tests/cart.test › cart-1
    │ adding
  ✓ tests/cart.test › cart-1 one item  TIME
  ○ tests/cart.test › cart-2 needs a till  skipped: till
✓ tests/cart.test  1 passed, 1 skipped  TIME

Files  1 passed
Tests  1 passed, 1 skipped
Run    PASSED in TIME
exit 0

`

exports[`test/reporters/terminal.test.js > TAP > empty files > alone 1`] = `
$ tcl-test --no-coverage
○ tests/cart.test  empty: it defines no test  TIME

○ tests/cart.test  ran no test, and printed:
  │ needs a till

✗ No test ran: no file defines one.

Empty  tests/cart.test
Files  1 empty
Tests  none
Run    FAILED in TIME
exit 1

`

exports[`test/reporters/terminal.test.js > TAP > empty files > beside a test 1`] = `
$ tcl-test --no-coverage
○ tests/procs.test  empty: it only defines commands  TIME
✓ tests/cart.test  1 passed, 1 skipped  TIME

Empty  tests/procs.test
Files  1 passed, 1 empty
Tests  1 passed, 1 skipped
Run    PASSED in TIME
exit 0

`

exports[`test/reporters/terminal.test.js > TAP > files that do not finish > error 1`] = `
$ tcl-test --no-coverage
✗ tests/cart.test  ended by an error  TIME

✗ tests/cart.test:4  key "price" not known in dictionary
  at lib/cart.tcl:13 in price
    11 │             return 0
    12 │         }
  > 13 │         return [dict get $item price]
    14 │     }
    15 │ }
  from lib/cart.tcl:5 in cart::total  price $item
  from tests/cart.test:4  cart::total {{name pen}}
  Output
  │ loading
  Rerun: tcl-test tests/cart.test --no-coverage

Files  1 did not finish
Tests  none
Run    FAILED in TIME
exit 1

`

exports[`test/reporters/terminal.test.js > TAP > files that do not finish > exit 1`] = `
$ tcl-test --no-coverage
✗ tests/cart.test  1 failed, exited in exit-1  TIME

✗ tests/cart.test:3  exit-1 leaves
  exit 3 inside exit-1
  > 3 │ test exit-1 {leaves} -body {exit 3}
  Rerun: tcl-test tests/cart.test --no-coverage --match exit-1

Files  1 did not finish
Tests  1 failed
Run    FAILED in TIME
exit 1

`

exports[`test/reporters/terminal.test.js > TAP > files that do not finish > timeout 1`] = `
$ tcl-test --no-coverage --timeout 2
✗ tests/cart.test  2 failed, timed out in stuck-1  TIME

✗ tests/cart.test:3  quick-1 wrong
  wrong result
  - expected  + actual
  - 2
  + 1
  > 3 │ test quick-1 {wrong} -body {expr 1} -result 2
  Rerun: tcl-test tests/cart.test --timeout 2 --no-coverage --match quick-1

✗ tests/cart.test:4  stuck-1 waits
  stuck-1 ran for more than 2 s
  > 4 │ test stuck-1 {waits} -body {after 60000}
  Hint: If it is only slow, raise the limit with --timeout SECONDS; 0 lifts it. Try: tcl-test tests/cart.test --no-coverage --timeout 20
  Rerun: tcl-test tests/cart.test --timeout 2 --no-coverage --match stuck-1

Files  1 did not finish
Tests  2 failed
Run    FAILED in TIME
exit 1

`

exports[`test/reporters/terminal.test.js > TAP > gates > changed lines 1`] = `
$ tcl-test --diff main --min changed=80
✓ tests/cart.test  1 passed, 1 skipped  TIME

Coverage      Stmts Branch  Procs  Lines  Uncovered lines
lib/cart.tcl  83.3%  50.0%   100%  83.3%  5, 14
Never loaded: lib/till.tcl. --include DIR counts it as 0%.

Changed since main: 1 of 4 lines covered (25.0%)
✗ lib/till.tcl  0 of 2  never loaded: lines 1-2
✗ lib/cart.tcl  1 of 2  never ran: line 5
    5 │ error "empty cart"

✗ --min changed=80 is not met: 25% of the changed lines are covered (1 of 4). It takes 3 more.

Files  1 passed
Tests  1 passed, 1 skipped
Run    FAILED in TIME
exit 1

`

exports[`test/reporters/terminal.test.js > TAP > gates > totals 1`] = `
$ tcl-test --min branches=100 --min-file lines=90
✓ tests/cart.test  1 passed, 1 skipped  TIME

Coverage      Stmts Branch  Procs  Lines  Uncovered lines
lib/cart.tcl  90.0%  50.0%   100%  90.0%  11

✗ --min branches=100 is not met: 50% of branches are covered (1 of 2). It takes 1 more.

Files  1 passed
Tests  1 passed, 1 skipped
Run    FAILED in TIME
exit 1

`
