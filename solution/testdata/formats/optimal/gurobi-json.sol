{ "SolutionInfo": { "Status": 2, "Runtime": "1.0e-03", "ObjVal": "3.9714285714285715e+01" },
  "Vars": [
    { "VarName": "oats", "X": "4.5714285714285712e+00" },
    { "VarName": "beans", "X": 3.4285714285714284 },
    { "VarName": "rice", "X": 2 } ] }
