import UsoExact.Soundness.Translation
import UsoExact.Theory.Shortest
import UsoExact.Theory.Sink
/-! The claims of the statement, from the facts about the numbered problem. -/
namespace UsoExact
open Lean.Grind
variable {K : Type} [OrderedField K]

theorem poly_eq_foldr (l : List K) (ε : K) : poly (l.getD · 0) ε l.length = l.foldr (fun c rest => c + ε * rest) 0 := by
  have shift (f : Nat → K) n : poly f ε (n + 1) = f 0 + ε * poly (fun t => f (t + 1)) ε n := by
    induction n with
    | zero => simp only [poly]; grind
    | succ n ih => rw [poly, ih, poly, Semiring.pow_succ]; grind
  induction l with
  | nil => rfl
  | cons c l ih => rw [List.length_cons, shift, List.foldr_cons, ← ih]; rfl

/-- One constant bounds the errors of finitely many series. -/
theorem near_of_starts {Z : K → Vec K} {z : Nat → Vec K} {n : Nat} (starts : ∀ k, Starts (Z · k) (z · k) n)
    (size : Nat) :
    ∃ C : K, ∀ ε, 0 < ε → ε ≤ 1 → ∀ k < size, ∀ l : List K, l.length = n → (∀ t < n, l.getD t 0 = z t k) →
      IsNear (Z ε k) ε (C * ε ^ n / ε) l := by
  obtain ⟨g, hg⟩ := Classical.axiomOfChoice starts
  obtain ⟨C, bound⟩ : ∃ C : K, ∀ k < size, ∀ ε, 0 < ε → ε ≤ 1 → -C ≤ g k ε ∧ g k ε ≤ C := by
    induction size with
    | zero => exact ⟨0, by simp⟩
    | succ size ih =>
      obtain ⟨a, ha⟩ := ih
      obtain ⟨b, hb⟩ := (hg size).1
      by_cases a ≤ b
      · exact ⟨b, Nat.forall_lt_succ_right.mpr ⟨fun k lt ε pos le => by have := ha k lt ε pos le; grind, hb⟩⟩
      · exact ⟨a, Nat.forall_lt_succ_right.mpr ⟨ha, fun ε pos le => by have := hb ε pos le; grind⟩⟩
  refine ⟨C, fun ε pos le k lt l length terms => ?_⟩
  have ⟨_, _⟩ := bound k lt ε pos le
  have expansion := (hg k).2 ε pos
  have factor : 0 ≤ ε ^ n * ε⁻¹ := by have := mul_pos (pow_pos pos n) (inv_pos pos); grind
  have := mul_nonneg factor (show 0 ≤ C - g k ε by grind)
  have := mul_nonneg factor (show 0 ≤ C + g k ε by grind)
  simp only [IsNear, ← poly_eq_foldr, length, poly_congr terms]
  rw [show Z ε k = (poly (z · k) ε n + ε ^ n * g k ε) / ε by grind]
  simp only [Field.div_eq_mul_inv]
  grind

namespace Model.Fits
open Problem
variable {m : Model} (fits : m.Fits) {x y : String → K} {z : Nat → Vec K}
include fits

theorem longer_columns {u : String → K} {v zu : Vec K} (hx : m.OnColumns x v) (hu : m.OnColumns u zu)
    (beyond : 0 ≤ sum m.problem.xs fun k => v k * (zu k - v k)) :
    (∀ name ∈ m.columnNames, u name = x name) ∨ dot m.columnNames x x < dot m.columnNames u u :=
  eq_or_longer <| by rwa [fits.sum_columns, sum_congr fun name mem => by rw [hx name mem, hu name mem]] at beyond

theorem longer_rows {u : String → K} {v zu : Vec K} (hy : m.OnRows y v) (hu : m.OnRows u zu)
    (beyond : 0 ≤ sum m.problem.ys fun k => v k * (zu k - v k)) :
    (∀ name ∈ m.rowNames, u name = y name) ∨ dot m.rowNames y y < dot m.rowNames u u :=
  eq_or_longer <| by rwa [fits.sum_rows, sum_congr fun name mem => by rw [hy name mem, hu name mem]] at beyond

theorem infeasible (h : ∀ x : Vec K, ¬ m.problem.Feasible x) : m.Infeasible K := fun x feasible =>
  let ⟨z, hx, _⟩ := fits.join x x
  h z ((fits.feasible hx).mp feasible)

theorem unbounded (h : ∀ bound : K, ∃ x, m.problem.Feasible x ∧ m.problem.loss m.problem.c x < bound) : m.Unbounded K :=
  fun bound =>
    let ⟨z, feasible, below⟩ := h (bound - ofRat (m.signed m.constant))
    ⟨_, (fits.feasible (onColumns z)).mpr feasible, by rw [fits.cost_eq (onColumns z)]; grind⟩

variable (convex : m.problem.Convex K)
include convex

theorem shortestOptimum {v : Vec K} (hx : m.OnColumns x v) (hy : m.OnRows y v) (kkt : m.problem.Solves 0 v)
    (nearest : m.problem.Nearest v) : m.ShortestOptimum x y := by
  refine ⟨⟨(fits.optimal hx).mpr (fits.valid.optimal convex kkt), fun u optimal => ?_⟩,
    ⟨x, (fits.solves hx hy 0).mpr kkt⟩, fun dual ⟨u, solves⟩ => ?_⟩
  · obtain ⟨zu, hu, _⟩ := fits.join u u
    exact fits.longer_columns hx hu (fits.valid.primal_beyond convex kkt nearest ((fits.optimal hu).mp optimal))
  · obtain ⟨zu, hu, hDual⟩ := fits.join u dual
    exact fits.longer_rows hy hDual (fits.valid.dual_beyond convex kkt nearest ((fits.solves hu hDual 0).mp solves))

theorem smallestShift (hy : m.OnRows y (z 0)) (leads : m.problem.Leads z 2) : m.SmallestShift y := by
  obtain ⟨_, _, feasible⟩ := (fits.valid.far_feasible fun k lt => (leads k lt).without_multiplier).witness
  refine ⟨⟨_, (fits.feasibleAfter (onColumns _) hy).mpr feasible⟩, fun shift ⟨u, feasible⟩ => ?_⟩
  obtain ⟨zu, hu, hShift⟩ := fits.join u shift
  exact fits.longer_rows hy hShift (fits.valid.shift_beyond convex leads ((fits.feasibleAfter hu hShift).mp feasible))

theorem smallestCostChange (hx : m.OnColumns x (z 0)) (leads : m.problem.Leads z 2)
    (rows : ∀ k ∈ m.problem.ys, z 0 k = 0) :
    m.SmallestCostChange x := by
  refine ⟨⟨ofRat (m.signed m.constant) + m.problem.loss (fun k => z 0 k + m.problem.c k) (z 1), fun u feasible => ?_⟩,
    fun change ⟨bound, bounded⟩ => ?_⟩
  · obtain ⟨zu, hu, _⟩ := fits.join u u
    have := fits.valid.changed_bounded convex leads rows ((fits.feasible hu).mp feasible)
    rw [fits.changed_cost hu hx]
    grind
  · obtain ⟨d, hd, _⟩ := fits.join change change
    refine fits.longer_columns hx hd <|
      fits.valid.change_beyond convex leads rows (bound := bound - ofRat (m.signed m.constant)) fun u feasible => ?_
    have := bounded _ ((fits.feasible (onColumns u)).mpr feasible)
    rw [fits.changed_cost (onColumns u) hd] at this
    grind

theorem sink {released : Released} {n : Nat} {v : Vertex} {terms : List Term} (shown : m.problem.ShowsSink released z n)
    (length : terms.length = n + 2)
    (hTerms : ∀ t (_ : t < terms.length), m.OnColumns (point K terms[t].x) (z t) ∧ m.OnRows (point K terms[t].y) (z t))
    (hColumns : ∀ name ∈ m.columnNames,
      (released .lower (m.column name) ↔ name ∈ v.columnLower) ∧
        (released .upper (m.column name) ↔ name ∈ v.columnUpper))
    (hRows : ∀ name ∈ m.rowNames,
      (released .lower (m.row name) ↔ name ∈ v.rowLower) ∧ (released .upper (m.row name) ↔ name ∈ v.rowUpper)) :
    m.Sink K v terms := by
  obtain ⟨Z, starts, small⟩ := shown.series convex
  obtain ⟨C, near⟩ := near_of_starts starts m.problem.size
  obtain ⟨δ, pos, small⟩ := small.and .le_one
  refine ⟨C, δ, pos, fun ε pos below => ?_⟩
  obtain ⟨⟨solves, sides⟩, le⟩ := small ε pos below
  have ⟨columnSides, rowSides⟩ := fits.forall_places.mp sides
  have ⟨columnNear, rowNear⟩ := fits.forall_places.mp (near ε pos le)
  have hx := m.onColumns (Z ε)
  have hy := m.onRows (Z ε)
  rw [length]
  refine ⟨_, _, (fits.solves hx hy ε).mpr solves, fun x' y' other => ?_, fun c mem => ⟨?_, ?_⟩, fun r mem => ⟨?_, ?_⟩⟩
  · obtain ⟨u, hx', hy'⟩ := fits.join x' y'
    have ⟨columns, rows⟩ := fits.forall_places.mp
      (fits.valid.unique convex pos ((fits.solves hx' hy' ε).mp other) solves)
    exact ⟨fun c mem => hx' _ (column_mem mem) ▸ columns c mem, fun r mem => hy' _ (row_mem mem) ▸ rows r mem⟩
  · have sides := columnSides c mem
    rw [fits.column_value hx _ mem, (fits.entries.1 c mem).1] at sides
    rw [← (hColumns _ (column_mem mem)).1, ← (hColumns _ (column_mem mem)).2]
    exact ⟨sides .lower, sides .upper⟩
  · refine columnNear c mem _ (by simp [length]) fun t lt => ?_
    simp [length ▸ lt, (hTerms t (length ▸ lt)).1 _ (column_mem mem)]
  · have sides := rowSides r mem
    rw [fits.row_value hx hy ε mem, (fits.entries.2 r mem).1] at sides
    rw [← (hRows _ (row_mem mem)).1, ← (hRows _ (row_mem mem)).2]
    exact ⟨sides .lower, sides .upper⟩
  · refine rowNear r mem _ (by simp [length]) fun t lt => ?_
    simp [length ▸ lt, (hTerms t (length ▸ lt)).2 _ (row_mem mem)]

end Model.Fits
end UsoExact
