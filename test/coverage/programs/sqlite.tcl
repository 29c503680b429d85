# needs sqlite3
# beyond traces
package require sqlite3
sqlite3 store :memory:
store eval {
    create table items(name);                  -- ;# hits -
    insert into items values('a'), ('b');
}
store eval {select name from items} row {
    puts $row(name)                            ;# hits 2
}
sqlite3 db :memory:
db transaction immediate {
    db eval {select 1 as one where 0} {
        puts $one                              ;# hits 0
    }
}
