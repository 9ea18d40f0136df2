<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="diet.mps"
   objectiveValue="39.714285714285715"
   solutionStatusValue="1"
   solutionStatusString="optimal"/>
 <linearConstraints>
  <constraint name="protein" index="0" status="LL" slack="0" dual="0.5714285714285714"/>
  <constraint name="fat" index="1" status="BS" slack="28.571428571428573" dual="-0"/>
  <constraint name="total" index="2" status="LL" slack="0" dual="1.2857142857142858"/>
  <constraint name="loose" index="3" status="BS" slack="5" dual="0"/>
 </linearConstraints>
 <variables>
  <variable name="oats" index="0" status="BS" value="4.5714285714285712" reducedCost="0"/>
  <variable name="beans" index="1" status="BS" value="3.4285714285714284" reducedCost="0"/>
  <variable name="nuts" index="2" status="LL" value="0" reducedCost="6.2857142857142856"/>
  <variable name="rice" index="3" status="UL" value="2" reducedCost="-0.8571428571428571"/>
 </variables>
</CPLEXSolution>
