import UsoExact.Checker.Elimination
import UsoExact.Checker.Levels
import UsoExact.Checker.Sink
/-! The checker. None of it needs to be trusted, since `UsoExact.sound` says what it proves. -/
namespace UsoExact

/-- What a certificate holds beside its answer. -/
inductive Witness
  | convexity (witness : Convexity)
  /-- The number of a column or row whose lower bound is above its upper bound. -/
  | crossed (entry : Nat)

def Problem.isCrossed (p : Problem) (k : Nat) : Bool :=
  k < p.size && (p.bounds k).lower.any fun lower => (p.bounds k).upper.any (· < lower)

def Numbering.releasedBy (n : Numbering) (size : Nat) (v : Vertex) : Table Unit × Table Unit :=
  (.of size (each (n.released v .lower) (·, ())), .of size (each (n.released v .upper) (·, ())))

def isReleased (tables : Table Unit × Table Unit) : Released
  | .lower, k => !(tables.1.get k).isEmpty
  | .upper, k => !(tables.2.get k).isEmpty

def meetsLevel (n : Numbering) (e : Expansion) (a : Answer) : Bool :=
  let count := a.terms.length
  match a.level, a.status with
  | .answer, .infeasible => count == 2 && e.isFarkas
  | .answer, .unbounded => count == 2 && e.isRay
  | .answer, .optimal _ => count == 2 && e.isComplementary 2
  | .shortest, _ => 3 ≤ count && e.isComplementary count
  | .sink v, _ =>
    3 ≤ count && n.fitsVertex v && e.isComplementary (count - 1) &&
      e.isSink (isReleased (n.releasedBy e.p.size v)) (count - 1)

def hasObjective (m : Model) (e : Expansion) : Status → Bool
  | .optimal value => value == m.constant + m.signed e.cost
  | _ => true

def Matrix.isConvex (a : Matrix) (columns : Nat) (witness : Convexity) : Bool :=
  (a.dropAll columns witness.inKernel witness.kernel 0).any fun dropped =>
    a.remainderIsDominant columns (a.complete columns dropped witness) dropped

/-- The parts of the check. -/
inductive Condition | names | crossed | status | level | objective | convexity

/-- The first condition that the certificate does not meet. -/
def firstFailure (m : Model) (a : Answer) (witness : Witness) : Option Condition :=
  let n := m.numbering
  if !(n.fitsModel m && every a.terms n.fitsTerm) then some .names
  else match witness with
    | .crossed k =>
      if (a.status, a.level) matches (.infeasible, .answer) && (n.problem m).isCrossed k then none else some .crossed
    | .convexity witness =>
      let e := (n.problem m).expand (each a.terms n.term)
      if !e.showsStatus a.status then some .status
      else if !meetsLevel n e a then some .level
      else if !hasObjective m e a.status then some .objective
      else if !e.matrix.isConvex e.p.columns witness then some .convexity
      else none

def check (m : Model) (a : Answer) (witness : Witness) : Bool := (firstFailure m a witness).isNone

end UsoExact
