import UsoExact.Statement
import UsoExact.Read.Numbers
/-! The JSON model of docs/model-files.md. No theorem covers this reader. -/
namespace UsoExact.Read

def bounds (json : Json) : Reader Bounds := do
  json.refuseNulls (allowed := ["lower", "upper"])
  return { lower := ← (json.get? "lower").mapM (·.modelNumber), upper := ← (json.get? "upper").mapM (·.modelNumber) }

def numberOrZero (json : Json) (key : String) : Reader Rat := (json.get? key).elim (pure 0) (·.modelNumber)

def distinctNames (items : List Json) (what : String) : Reader (Std.HashSet String) :=
  items.foldlM (init := {}) fun seen item => do
    let name ← (← item.need "name").text
    if name.isEmpty then item.refuse s!"a {what} has an empty name"
    if seen.contains name then item.refuse s!"the {what} {shown name} is repeated"
    return seen.insert name

def column (json : Json) : Reader Column := do
  json.onlyKeys ["name", "cost", "lower", "upper"]
  return { toBounds := ← bounds json, name := ← (← json.need "name").text, cost := ← numberOrZero json "cost" }

def row (columns : Std.HashSet String) (json : Json) : Reader Row := do
  json.onlyKeys ["name", "lower", "upper", "coefficients"]
  (json.get "coefficients").refuseNulls
  let coefficients ← (json.get "coefficients").namedValues columns "column" (·.modelNumber)
  return { toBounds := ← bounds json, name := ← (← json.need "name").text, coefficients }

/-- The file gives one triangle of Q in ½xᵀQx, so a square has half of its value. -/
def products (columns : Std.HashSet String) (items : List Json) : Reader (List ((String × String) × Rat)) := do
  let mut seen : Std.HashSet (String × String) := {}
  let mut products := #[]
  for json in items do
    json.onlyKeys ["first", "second", "value"]
    let a ← (← json.need "first").oneOf columns "column"
    let b ← (← json.need "second").oneOf columns "column"
    let value ← (← json.need "value").modelNumber
    if seen.contains (a, b) || seen.contains (b, a) then
      json.refuse s!"the product of {shown a} and {shown b} is repeated"
    seen := seen.insert (a, b)
    if value != 0 then products := products.push ((a, b) ↦ if a == b then value / 2 else value)
  return products.toList

def model (json : Json) : Reader Model := do
  let format ← json.need "format"
  if (← format.text) != "uso-exact-model/1" then format.refuse "expected a model of the format uso-exact-model/1"
  json.onlyKeys ["format", "name", "objective_name", "sense", "constant", "columns", "rows", "quadratic"]
  json.refuseNulls
  for key in ["name", "objective_name"] do discard <| (json.get? key).mapM (·.text)
  let maximize ← match (← (json.get? "sense").mapM (·.text)).map (·.toLower) with
    | none | some "minimize" => pure false
    | some "maximize" => pure true
    | some _ => (json.get "sense").refuse "the sense must be minimize or maximize"
  let columns ← (json.get "columns").items
  let rows ← (json.get "rows").items
  let columnNames ← distinctNames columns "column"
  let _ ← distinctNames rows "row"
  return {
    maximize
    constant := ← numberOrZero json "constant"
    columns := ← columns.mapM column
    rows := ← rows.mapM (row columnNames)
    products := ← products columnNames (← (json.get "quadratic").items) }

end UsoExact.Read
