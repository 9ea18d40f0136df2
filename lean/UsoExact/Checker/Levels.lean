import UsoExact.Checker.Expansion
/-! The conditions on values and multipliers that docs/certificate.md lists for `answer` and `shortest`. -/
namespace UsoExact.Expansion
variable (e : Expansion)

def isZeroOn (t : Nat) (entries : List Nat) : Bool := every entries fun k => e.term t k == 0

def showsStatus : Status → Bool
  | .infeasible => !e.isZeroOn 0 e.p.ys
  | .unbounded => e.isZeroOn 0 e.p.ys && !e.isZeroOn 0 e.p.xs
  | .optimal _ => e.isZeroOn 0 e.p.ys && e.isZeroOn 0 e.p.xs

/-- cᵀx + ½xᵀQx for term 1. Since zᵀMz = xᵀQx, no further product is needed. -/
def cost : Rat :=
  let twice := total e.p.zs fun k =>
    e.term 1 k * ((e.products.getD 1 (.leaf [])).entry k + 2 * e.number (e.p.cost k))
  (twice : Rat) / ((2 * e.matrix.den * e.den * e.den : Nat) : Rat)

/-- The first `count` terms meet every bound and every complementarity condition. -/
def isComplementary (count : Nat) : Bool :=
  every e.p.zs fun k => every Side.all fun side =>
    let force := lead (e.force k side) count
    match (e.p.bounds k).side side with
    | none => force ≤ 0
    | some bound => let slack := lead (e.slack k side bound) count; slack == 0 || 0 < slack && force ≤ 0

/-- The bound at which the multiplier of term 0 holds the value. -/
def heldAt (k : Nat) : Option Rat := (e.p.bounds k).side (if 0 < e.multiplier k 0 then .lower else .upper)

/-- Term 0 combines the rows so that they contradict the bounds. -/
def isFarkas : Bool :=
  e.isZeroOn 0 e.p.xs && every e.p.zs (fun k => e.multiplier k 0 == 0 || (e.heldAt k).isSome) &&
    0 < total e.p.zs fun k => e.multiplier k 0 * (e.heldAt k).elim 0 e.number

/-- Term 1 is a feasible point, and term 0 a ray from it along which the cost falls for ever. -/
def isRay : Bool :=
  e.isZeroOn 1 e.p.ys && every e.p.zs (fun k => e.multiplier k 0 == 0) &&
    every e.p.zs (fun k => every Side.all fun side => ((e.p.bounds k).side side).all fun bound =>
      0 ≤ e.slack k side bound 0 && 0 ≤ e.slack k side bound 1) &&
    total e.p.xs (fun k => e.number (e.p.cost k) * e.z 0 k) < 0

end UsoExact.Expansion
