// A small project for these tests: three libraries, and a test file for each. `cart` loads `price` too.
const { execFileSync } = require('node:child_process');
const { TCLTEST, project } = require('./project');

/** A test file that sources these libraries first. */
function testFile(libraries, body) {
  return `${TCLTEST}${libraries.map((name) => `source lib/${name}.tcl\n`).join('')}${body}\ncleanupTests\n`;
}

const SHOP = {
  'lib/price.tcl': `proc price {amount args} {
    foreach {option value} $args {
        switch -- $option {
            -tax {incr amount $value}
            -less {incr amount -$value}
            -times {set amount [expr {$amount * $value}]}
        }
    }
    return $amount
}
`,
  'lib/cart.tcl': 'source lib/price.tcl\nproc cart {} {price 10 -tax 2 -less 1}\n',
  'lib/name.tcl': 'proc name {} {return shop}\n',
  'tests/cart.test': testFile(['cart'], 'test cart-1 {} {cart} 11'),
  'tests/name.test': testFile(['name'], 'test name-1 {} {name} shop'),
  'tests/price.test': testFile(['price'], 'test price-1 {} {price 5 -tax 1} 6\ntest price-2 {} {price 5} 5'),
};

const ALL = ['tests/cart.test', 'tests/name.test', 'tests/price.test'];

function shop(t, files = {}) {
  const p = project(t, { ...SHOP, ...files });
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgSign=false',
  ];
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd: p.root, stdio: 'pipe' });
  return {
    ...p,
    git,
    commit() {
      if (!p.exists('.git')) git('init');
      git('add', '--all', '--', '.', ':!coverage');
      git('commit', '--no-verify', '--message', 'work');
    },
    edit: (name, text = '# edited\n') => p.write(name, p.read(name) + text),
    /** The files that would run, and why. */
    chosen(...args) {
      const { stdout, stderr } = p.run(['--list', ...args]);
      return { files: stdout.split('\n').filter(Boolean), why: stderr };
    },
  };
}

module.exports = { ALL, SHOP, shop, testFile };
