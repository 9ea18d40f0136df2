* Two mills ship flour to three towns at the least cost.
*
* The south mill is dearer by the same amount to every town, so many plans are
* optimal. Supply equals demand, so any one row follows from the other three
* and many sets of prices are optimal too.
NAME flour
ROWS
 N cost
 E north_mill
 E south_mill
 E harbour
 E market
 E castle
COLUMNS
    north_harbour  cost 0.1  north_mill 1
    north_harbour  harbour 1
    north_market   cost 0.3  north_mill 1
    north_market   market 1
    north_castle   cost 0.5  north_mill 1
    north_castle   castle 1
    south_harbour  cost 0.2  south_mill 1
    south_harbour  harbour 1
    south_market   cost 0.4  south_mill 1
    south_market   market 1
    south_castle   cost 0.6  south_mill 1
    south_castle   castle 1
RHS
    tonnes  north_mill 20  south_mill 40
    tonnes  harbour 25     market 30
    tonnes  castle 5
ENDATA
