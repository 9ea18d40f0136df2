import UsoExact.Checker.Ties
/-! The conditions of the level `sink`. The *trusted* terms, all but the last, are those that turn out to be true. -/
namespace UsoExact

/-- Whether a vertex releases a side of a column or row. -/
abbrev Released := Side → Nat → Bool

/-- The active bound, if there is one. -/
def Problem.pin (p : Problem) (released : Released) (k : Nat) : Option Rat :=
  Side.all.findSome? fun side => if released side k then none else (p.bounds k).side side

/-- The unknowns of a vertex's linear system are the columns without a pin, and the rows with one. -/
def Problem.isUnknown (p : Problem) (released : Released) (k : Nat) : Bool :=
  k < p.size && (p.pin released k).isNone == decide (k < p.columns)

namespace Expansion
variable (e : Expansion) (released : Released)

/-- The constant r of the vertex's system (M + εI)z + r = 0. -/
def constants : Table Int :=
  let pins := Table.tabulate e.p.size fun k => (e.p.pin released k).elim 0 (over e.den)
  .tabulate e.p.size fun k =>
    e.matrix.apply (fun j => if j < e.p.columns then pins.entry j else 0) k + e.number (e.p.cost k) -
      if k < e.p.columns then 0 else e.matrix.den * pins.entry k

/-- The multipliers of the ties are zero for every ε. The usual reason is that no path leads from r to them. -/
def tiesHold (ties : List Nat) : Bool :=
  ties.isEmpty ||
  let r := e.constants released
  let isUnknown := e.p.isUnknown released
  let reached := (e.matrix.reach isUnknown (e.p.zs.filter (r.entry · != 0))).testBit
  let moving := Table.tabulate e.p.size fun k => cond (isUnknown k && reached k) 1 0
  let isMoving k := moving.entry k != 0
  every ties (fun k => e.p.columns ≤ k || e.p.pin released k == some 0) &&
    every e.p.zs (fun k => reached k || r.entry k == 0 && every (e.matrix.rows.get k) fun (j, _) => !isMoving j) &&
    (every ties (!reached ·) || e.matrix.keepsZero e.p.size isMoving ties r)

def isTie (trusted k : Nat) : Bool :=
  (e.p.pin released k).isSome && (e.p.bounds k).lower != (e.p.bounds k).upper && lead (e.multiplier k) trusted == 0

/-- The series solves the vertex's system through the last term. -/
def isAtVertex (trusted k : Nat) : Bool :=
  match e.p.pin released k with
  | none => lead (e.multiplier k) (trusted + 1) == 0
  | some pin => lead (e.slack k .lower pin) (trusted + 1) == 0

/-- A released side has a slack in the trusted terms, and an active one is the pin. -/
def sideFits (trusted k : Nat) (side : Side) : Bool :=
  match (e.p.bounds k).side side with
  | none => !released side k
  | some bound =>
    if released side k then 0 < lead (e.slack k side bound) trusted else e.p.pin released k == some bound

/-- Together with `isComplementary trusted`, which gives the signs of the multipliers. -/
def isSink (trusted : Nat) : Bool :=
  every e.p.zs (fun k => e.isAtVertex released trusted k && every Side.all (e.sideFits released trusted k)) &&
    e.tiesHold released (e.p.zs.filter (e.isTie released trusted))

end Expansion
end UsoExact
