/-! What a model is, and what an answer says about it. This is the page that a referee reads. -/
namespace UsoExact
open Lean.Grind Std

/-- Lean's own axioms of an ordered field. The rationals and the reals are examples. -/
class abbrev OrderedField (K : Type) :=
  Field K, LE K, LT K, IsLinearOrder K, LawfulOrderLT K, OrderedRing K

/-- `key ↦ value` is the pair of the two. -/
abbrev pair {α : Type} (key : α) (value : Rat) : α × Rat := (key, value)
scoped infix:25 " ↦ " => pair

structure Bounds where
  (lower upper : Option Rat := none)
structure Column extends Bounds where
  name : String
  cost : Rat := 0
structure Row extends Bounds where
  name : String
  coefficients : List (String × Rat) := []
/-- Each `(a, b) ↦ q` in `products` adds q·a·b to the objective. -/
structure Model where
  maximize : Bool := false
  constant : Rat := 0
  columns : List Column := []
  rows : List Row := []
  products : List ((String × String) × Rat) := []

/-- The coefficients of one power of ε, for the columns and the rows. -/
structure Term where
  (x y : List (String × Rat) := [])
/-- A vertex of the cube, given by the bounds that it releases. -/
structure Vertex where
  (columnLower columnUpper rowLower rowUpper : List String := [])
inductive Status | optimal (objective : Rat) | infeasible | unbounded
inductive Level | answer | shortest | sink (released : Vertex)
/-- The terms are those of ε⁻¹, ε⁰, ε¹ and so on. -/
structure Answer where
  status : Status
  level : Level
  terms : List Term

variable {K : Type} [OrderedField K]
attribute [local instance] Semiring.natCast Ring.intCast

def ofRat (q : Rat) : K := (q.num : K) / (q.den : K)
def sum {α : Type} (items : List α) (f : α → K) : K := (items.map f).foldr (· + ·) 0
/-- A point gives each name a value. This one is zero at the names that are not listed. -/
def point (K : Type) [OrderedField K] (values : List (String × Rat)) (name : String) : K :=
  sum values fun (key, value) => if key = name then ofRat value else 0
def dot (names : List String) (u v : String → K) : K := sum names fun name => u name * v name
/-- `v` has the property, and is shorter than every other point that has it. -/
def IsShortest (names : List String) (property : (String → K) → Prop) (v : String → K) : Prop :=
  property v ∧ ∀ u, property u → (∀ name ∈ names, u name = v name) ∨ dot names v v < dot names u u

def Bounds.Hold (b : Bounds) (value : K) : Prop :=
  (∀ l ∈ b.lower, ofRat l ≤ value) ∧ ∀ u ∈ b.upper, value ≤ ofRat u
def Bounds.Complementary (b : Bounds) (value multiplier : K) : Prop :=
  b.Hold value ∧ (0 < multiplier → ∃ l ∈ b.lower, value = ofRat l) ∧
    (multiplier < 0 → ∃ u ∈ b.upper, value = ofRat u)
/-- The value is off exactly those of its bounds that are released. -/
def Bounds.Release (b : Bounds) (value : K) (lower upper : Prop) : Prop :=
  (∀ l ∈ b.lower, lower ↔ value ≠ ofRat l) ∧ ∀ u ∈ b.upper, upper ↔ value ≠ ofRat u
def Row.value (r : Row) (x : String → K) : K := sum r.coefficients fun (name, a) => ofRat a * x name
/-- `value` is within `error` of c₋₁/ε + c₀ + c₁ε + …, for the listed coefficients. -/
def IsNear (value ε error : K) (coefficients : List K) : Prop :=
  let series := coefficients.foldr (fun c rest => c + ε * rest) 0 / ε
  series - error ≤ value ∧ value ≤ series + error

namespace Model
variable (m : Model)

def columnNames : List String := m.columns.map (·.name)
def rowNames : List String := m.rows.map (·.name)
def objective (x : String → K) : K :=
  ofRat m.constant + sum m.columns (fun c => ofRat c.cost * x c.name) +
    sum m.products fun ((a, b), q) => ofRat q * x a * x b
/-- What is minimised. -/
def cost (x : String → K) : K := if m.maximize then -m.objective x else m.objective x

def FeasibleAfter (shift x : String → K) : Prop :=
  (∀ c ∈ m.columns, c.Hold (x c.name)) ∧ ∀ r ∈ m.rows, r.Hold (r.value x + shift r.name)
def Feasible (x : String → K) : Prop := m.FeasibleAfter (fun _ => 0) x
def Optimal (x : String → K) : Prop := m.Feasible x ∧ ∀ u : String → K, m.Feasible u → m.cost x ≤ m.cost u
def Infeasible (K : Type) [OrderedField K] : Prop := ∀ x : String → K, ¬ m.Feasible x
def Unbounded (K : Type) [OrderedField K] : Prop := ∀ bound : K, ∃ x, m.Feasible x ∧ m.cost x < bound

/-- One entry of c + Qx − Aᵀy. For a quadratic, the central difference is the derivative. -/
def reducedCost (x y : String → K) (column : String) : K :=
  let unit := point K [column ↦ 1]
  (m.cost (fun name => x name + unit name) - m.cost fun name => x name - unit name) / 2 -
    sum m.rows fun r => y r.name * r.value unit
/-- For ε = 0 these are the KKT conditions. For ε > 0 they define the point z(ε) = (x, y). -/
def Solves (ε : K) (x y : String → K) : Prop :=
  (∀ c ∈ m.columns, c.Complementary (x c.name) (m.reducedCost x y c.name + ε * x c.name)) ∧
    ∀ r ∈ m.rows, r.Complementary (r.value x + ε * y r.name) (y r.name)

/-- `x` is the shortest optimum, and `y` the shortest dual solution. -/
def ShortestOptimum (x y : String → K) : Prop :=
  IsShortest m.columnNames m.Optimal x ∧ IsShortest m.rowNames (fun v => ∃ u, m.Solves 0 u v) y
/-- `shift` is the shortest vector that makes the model feasible when it is added to the rows' values. -/
def SmallestShift (shift : String → K) : Prop :=
  IsShortest m.rowNames (fun s => ∃ x, m.FeasibleAfter s x) shift
/-- `change` is the shortest vector that bounds `cost` when it is added to its linear coefficients. -/
def SmallestCostChange (change : String → K) : Prop :=
  IsShortest m.columnNames (fun d => ∃ bound, ∀ x, m.Feasible x → bound ≤ m.cost x + dot m.columnNames d x) change

/-- For all small ε there is exactly one z(ε). It lies at the vertex, and its series starts with the terms. -/
def Sink (K : Type) [OrderedField K] (v : Vertex) (terms : List Term) : Prop :=
  ∃ C δ : K, 0 < δ ∧ ∀ ε, 0 < ε → ε < δ → ∃ x y, m.Solves ε x y ∧
    (∀ x' y', m.Solves ε x' y' → (∀ c ∈ m.columns, x' c.name = x c.name) ∧ ∀ r ∈ m.rows, y' r.name = y r.name) ∧
    (∀ c ∈ m.columns, c.Release (x c.name) (c.name ∈ v.columnLower) (c.name ∈ v.columnUpper) ∧
      IsNear (x c.name) ε (C * ε ^ terms.length / ε) (terms.map (point K ·.x c.name))) ∧
    ∀ r ∈ m.rows, r.Release (r.value x + ε * y r.name) (r.name ∈ v.rowLower) (r.name ∈ v.rowUpper) ∧
      IsNear (y r.name) ε (C * ε ^ terms.length / ε) (terms.map (point K ·.y r.name))

/-- All that an answer claims. Of a sink's last term it claims nothing. -/
def Has (K : Type) [OrderedField K] (a : Answer) : Prop :=
  let pole := a.terms.getD 0 {}
  let x := point K (a.terms.getD 1 {}).x
  let y := point K (a.terms.getD 1 {}).y
  let (status, shortest) : Prop × Prop := match a.status with
    | .optimal value => (m.Optimal x ∧ m.objective x = ofRat value, m.ShortestOptimum x y)
    | .infeasible => (m.Infeasible K, m.SmallestShift (point K pole.y))
    | .unbounded => (m.Unbounded K, m.SmallestCostChange (point K pole.x))
  match a.level with
  | .answer => status
  | .shortest => status ∧ shortest
  | .sink v => status ∧ shortest ∧ m.Sink K v a.terms.dropLast

end Model
end UsoExact
