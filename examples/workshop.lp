\ Problem name: workshop
Maximize
 profit: 30 chairs + 52.5 tables - 100
Subject To
 wood: 2 chairs + 5 tables <= 180
 hours: 40 <= 1.5 chairs + 2 tables <= 100
Bounds
 tables <= 25
End
