* A workshop has taken more orders than it has hours for.
NAME workshop
OBJSENSE
    MAX
ROWS
 N profit
 L hours
 L timber
 G chair_orders
 G table_orders
COLUMNS
    chairs  profit 20  hours 1
    chairs  timber 2   chair_orders 1
    tables  profit 70  hours 3
    tables  timber 5   table_orders 1
RHS
    limit  hours 40         timber 100
    limit  chair_orders 12  table_orders 10
ENDATA
