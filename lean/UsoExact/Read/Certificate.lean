import UsoExact.Checker
import UsoExact.Read.Numbers
/-! The certificate of docs/certificate.md. -/
namespace UsoExact.Read

/-- The names of a model, and their numbers. -/
structure Known where
  (columns rows : Std.HashSet String)
  numbering : Numbering

namespace Known
variable (known : Known) (json : Json)

def term (power : Int) : Reader Term := do
  json.onlyKeys ["power", "denominator", "x", "y"]
  let stated ← json.need "power"
  let isInOrder := match stated.shape with | .number text => text == toString power | _ => false
  unless isInOrder do stated.refuse s!"expected the power {power}"
  let denominator ← (json.get? "denominator").elim (pure 1) (·.positiveNumber)
  let number (value : Json) : Reader Rat := return (← value.exactNumber) / denominator
  return {
    x := ← (json.get "x").namedValues known.columns "column" number
    y := ← (json.get "y").namedValues known.rows "row" number }

def vertex : Reader Vertex := do
  json.onlyKeys ["column_lower", "column_upper", "row_lower", "row_upper"]
  let columns key := do (← (json.get key).items).mapM (·.oneOf known.columns "column")
  let rows key := do (← (json.get key).items).mapM (·.oneOf known.rows "row")
  return ⟨← columns "column_lower", ← columns "column_upper", ← rows "row_lower", ← rows "row_upper"⟩

def sparse (number : Json → Reader Int) : Reader Sparse :=
  return (← json.namedValues known.columns "column" number).map fun (name, value) =>
    (known.numbering.column.index name, value)

def convexity : Reader Convexity := do
  json.onlyKeys ["kernel", "scale", "factor"]
  let kernel ← (← (json.get "kernel").items).mapM fun item => do
    item.onlyKeys ["drop", "vector"]
    let drop ← (← item.need "drop").oneOf known.columns "column"
    return (known.numbering.column.index drop, ← known.sparse (item.get "vector") (·.wholeNumber))
  let factor ← (← (json.get "factor").items).mapM fun item => return (1, ← known.sparse item (·.wholeNumber))
  return { kernel, scale := ← known.sparse (json.get "scale") (·.positiveNumber), factor }

def crossed : Reader Nat := do
  match ← json.members with
  | [("column", name)] => return known.numbering.column.index (← name.oneOf known.columns "column")
  | [("row", name)] => return known.numbering.row.index (← name.oneOf known.rows "row")
  | _ => json.refuse "expected one column or one row"

end Known

def status (json : Json) : Reader Status := do
  let stated ← json.need "status"
  match ← stated.text, json.get? "objective" with
  | "optimal", _ => return .optimal (← (← json.need "objective").exactNumber)
  | "infeasible", none => return .infeasible
  | "unbounded", none => return .unbounded
  | "infeasible", some objective | "unbounded", some objective => objective.refuse "only an optimum has an objective"
  | other, _ => stated.refuse s!"unknown status {shown other}"

def level (known : Known) (json : Json) : Reader Level := do
  let stated ← json.need "proves"
  match ← stated.text, json.get? "sink" with
  | "sink", _ => return .sink (← known.vertex (← json.need "sink"))
  | "answer", none => return .answer
  | "shortest", none => return .shortest
  | "answer", some sink | "shortest", some sink => sink.refuse "only the level sink has a sink"
  | other, _ => stated.refuse s!"unknown proof level {shown other}"

def certificate (m : Model) (json : Json) : Reader (Answer × Witness) := do
  let format ← json.need "format"
  match ← format.text with
  | "uso-exact/1" => pure ()
  | "uso-exact-compact/1" =>
    format.refuse "the certificate is compact; uso-exact verify MODEL CERTIFICATE --expand FILE writes it in full"
  | _ => format.refuse "expected a certificate of the format uso-exact/1"
  json.onlyKeys ["format", "status", "proves", "objective", "sink", "terms", "convexity", "crossed", "comment", "note"]
  let known : Known := ⟨.ofList m.columnNames, .ofList m.rowNames, m.numbering⟩
  let terms ← (← (json.get "terms").items).zipIdx.mapM fun (term, t) => known.term term (t - 1 : Int)
  let answer : Answer := ⟨← status json, ← level known json, terms⟩
  match json.get? "crossed" with
  | none => return (answer, .convexity (← known.convexity (json.get "convexity")))
  | some crossed =>
    if (json.get? "convexity").isSome || terms.any fun term => (term.x ++ term.y).any (·.2 != 0) then
      crossed.refuse "crossed bounds go with no terms and no convexity"
    return (answer, .crossed (← known.crossed crossed))

end UsoExact.Read
