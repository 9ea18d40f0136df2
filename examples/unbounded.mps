* A trader's prices allow a round trip at a profit, and nothing limits its size.
NAME arbitrage
OBJSENSE
    MAX
ROWS
 N gain
 E euros
 G pounds
COLUMNS
    buy_euros    gain -1    euros 0.9
    buy_pounds   euros -1   pounds 0.9
    sell_pounds  gain 1.25  pounds -1
RHS
    keep  pounds 81
ENDATA
