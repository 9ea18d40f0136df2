import UsoExact.Soundness.Claims
import UsoExact.Soundness.Convexity
import UsoExact.Soundness.Sink
import UsoExact.Checker
/-! The parts of the check, put together for each level and status. -/
namespace UsoExact.Model.Fits
open Problem
variable {K : Type} [OrderedField K] {m : Model} (fits : m.Fits)
include fits

theorem crossed {k : Nat} (accepted : m.problem.isCrossed k) : m.Infeasible K := fits.infeasible fun x feasible => by
  simp only [isCrossed, Bool.and_eq_true, decide_eq_true_eq, Option.any_eq_true] at accepted
  obtain ⟨lt, l, lower, u, upper, crossed⟩ := accepted
  have := (feasible k lt).1 l lower
  have := (feasible k lt).2 u upper
  have := ofRat_lt (K := K) crossed
  grind

theorem released {v : Vertex} (accepted : m.numbering.fitsVertex v) (size : Nat) :
    let released := isReleased (m.numbering.releasedBy size v)
    (∀ name ∈ m.columnNames,
      (released .lower (m.column name) ↔ name ∈ v.columnLower) ∧
        (released .upper (m.column name) ↔ name ∈ v.columnUpper)) ∧
    ∀ name ∈ m.rowNames,
      (released .lower (m.row name) ↔ name ∈ v.rowLower) ∧ (released .upper (m.row name) ↔ name ∈ v.rowUpper) := by
  simp only [Numbering.fitsVertex, Bool.and_eq_true, every_apply, List.forall_mem_append] at accepted
  obtain ⟨⟨columnLower, columnUpper⟩, rowLower, rowUpper⟩ := accepted
  have listed {columns rows : List String} (hc : ∀ name ∈ columns, m.numbering.column.has name)
      (hr : ∀ name ∈ rows, m.numbering.row.has name) :
      (∀ name ∈ m.columnNames, m.column name ∈ columns.map m.column ++ rows.map m.row ↔ name ∈ columns) ∧
      ∀ name ∈ m.rowNames, m.row name ∈ columns.map m.column ++ rows.map m.row ↔ name ∈ rows := by
    have hc name mem : name ∈ m.columnNames := Names.mem_of_has (hc name mem)
    have hr name mem : name ∈ m.rowNames := Names.mem_of_has (hr name mem)
    simp only [List.mem_append, List.mem_map]
    refine ⟨fun name mem => ⟨?_, fun h => .inl ⟨_, h, rfl⟩⟩, fun name mem => ⟨?_, fun h => .inr ⟨_, h, rfl⟩⟩⟩
      <;> rintro (⟨other, h, eq⟩ | ⟨other, h, eq⟩)
    · exact index_injective fits.distinct_columns (hc _ h) mem eq ▸ h
    · have := fits.column_lt mem; have := fits.row_lt (hr _ h); omega
    · have := fits.row_lt mem; have := fits.column_lt (hc _ h); omega
    · exact index_injective fits.distinct_rows (hr _ h) mem eq ▸ h
  have lookup side k : isReleased (m.numbering.releasedBy size v) side k ↔ k ∈ m.numbering.released v side := by
    cases side <;> simp only [isReleased, Numbering.releasedBy, Bool.not_eq_true', Table.has_key] <;> simp
  simp only [lookup, Numbering.released, each_apply]
  exact ⟨fun name mem => ⟨(listed columnLower rowLower).1 name mem, (listed columnUpper rowUpper).1 name mem⟩,
    fun name mem => ⟨(listed columnLower rowLower).2 name mem, (listed columnUpper rowUpper).2 name mem⟩⟩

theorem has {a : Answer} {e : Expansion} {z : Nat → Vec K} (h : e.Is z) (problem : e.p = m.problem)
    (convex : m.problem.Convex K)
    (terms : ∀ t, m.OnColumns (point K (a.terms.getD t {}).x) (z t) ∧ m.OnRows (point K (a.terms.getD t {}).y) (z t))
    (status : e.showsStatus a.status) (level : meetsLevel m.numbering e a) (objective : hasObjective m e a.status) :
    m.Has K a := by
  have valid := fits.valid
  have leads {n} (accepted : e.isComplementary n) : m.problem.Leads z n := problem ▸ h.leads accepted
  have noPole {value} (status : e.showsStatus (.optimal value)) : ∀ k < m.problem.size, z 0 k = 0 := by
    simp only [Expansion.showsStatus, Bool.and_eq_true, h.isZeroOn, problem] at status
    grind
  have optimum {value} (status : e.showsStatus (.optimal value)) (objective : hasObjective m e (.optimal value))
      (leads : m.problem.Leads z 2) : m.Optimal (point K (a.terms.getD 1 {}).x) ∧
        m.objective (point K (a.terms.getD 1 {}).x) = ofRat value := by
    refine ⟨(fits.optimal (terms 1).1).mpr (valid.optimal convex (valid.kkt leads (noPole status))), ?_⟩
    have cost := fits.cost_eq (terms 1).1
    rw [beq_iff_eq.mp objective, ofRat_add, ofRat_signed, h.ofRat_cost (problem ▸ valid), problem]
    rw [Model.cost, ofRat_signed] at cost
    cases maximize : m.maximize <;> simp only [maximize, ↓reduceIte, Bool.false_eq_true] at cost ⊢ <;> grind
  have shortest (leads : m.problem.Leads z 2) (nearest : (∀ k < m.problem.size, z 0 k = 0) → m.problem.Nearest (z 1)) :
      m.Has K { a with level := .shortest } := by
    cases shown : a.status <;> rw [shown] at status objective
    · exact ⟨optimum status objective leads,
        fits.shortestOptimum convex (terms 1).1 (terms 1).2 (valid.kkt leads (noPole status)) (nearest (noPole status))⟩
    · have shown : ¬ ∀ k ∈ m.problem.ys, z 0 k = 0 := by
        simpa [Expansion.showsStatus, ← problem, ← h.isZeroOn, -mem_ys] using status
      exact ⟨fits.infeasible (valid.infeasible convex leads shown), fits.smallestShift convex (terms 0).2 leads⟩
    · have ⟨rows, columns⟩ : (∀ k ∈ m.problem.ys, z 0 k = 0) ∧ ¬ ∀ k ∈ m.problem.xs, z 0 k = 0 := by
        simpa [Expansion.showsStatus, ← problem, ← h.isZeroOn, -mem_ys, -mem_xs] using status
      refine ⟨fits.unbounded (valid.unbounded (fun k lt => (leads k lt).without_multiplier) rows
        (valid.pole_flat convex leads) ?_),
        fits.smallestCostChange convex (terms 0).1 leads rows⟩
      have := mt zero_of_squares columns
      rw [valid.ray_slope convex leads]
      grind
  obtain ⟨claim, proves, list⟩ := a
  cases proves with
  | answer =>
    cases claim <;> simp only [meetsLevel, Bool.and_eq_true] at level
    · exact optimum status objective (leads level.2)
    · exact fits.infeasible (problem ▸ h.farkas (problem ▸ valid) level.2)
    · exact fits.unbounded (problem ▸ h.ray (problem ▸ valid) level.2
        (h.isZeroOn.mp (Bool.and_eq_true_iff.mp status).1))
  | shortest =>
    simp only [meetsLevel, Bool.and_eq_true, decide_eq_true_eq] at level
    exact shortest ((leads level.2).of_le (by omega)) (valid.nearest convex ((leads level.2).of_le level.1))
  | sink v =>
    simp only [meetsLevel, Bool.and_eq_true, decide_eq_true_eq] at level
    obtain ⟨⟨⟨enough, vertex⟩, complementary⟩, isSink⟩ := level
    obtain ⟨n, trusted⟩ : ∃ n, list.length - 1 = n + 2 := ⟨list.length - 3, by omega⟩
    rw [trusted] at complementary isSink
    have shown := h.showsSink (problem ▸ valid) (problem ▸ convex) complementary isSink
    rw [problem] at shown
    have lower := shortest (shown.leads.of_le (by omega)) fun zero => by
      obtain ⟨Z, starts, small⟩ := shown.series convex
      exact valid.nearest_of_limit convex (error := fun _ => 0) zero (fun k => (starts k).of_le (by omega))
        (small.mono fun ε _ h => cast (congrArg _ (by funext k; grind)) h.1)
    have sink := fits.sink convex (v := v) (terms := list.dropLast) shown (by simpa using trusted)
      (fun t lt => by simpa [show t < list.length by simp at lt; omega] using terms t)
      (fits.released vertex _).1 (fits.released vertex _).2
    cases claim <;> exact ⟨lower.1, lower.2, sink⟩

theorem has_of_check {a : Answer} {witness : Convexity} (terms : ∀ t ∈ a.terms, m.numbering.fitsTerm t) :
    let e := m.problem.expand (each a.terms m.numbering.term)
    e.showsStatus a.status → meetsLevel m.numbering e a → hasObjective m e a.status → e.matrix.isConvex e.p.columns witness →
      m.Has K a := by
  intro e status level objective convex
  have h := m.problem.expand_is (K := K) (each a.terms m.numbering.term)
  obtain ⟨dropped, drops, dominant⟩ := (Option.any_eq_true ..).mp convex
  refine fits.has h rfl (h.matrix.convex fits.valid drops dominant) (fun t => ?_) status level objective
  simp only [each_apply, List.getD_eq_getElem?_getD, List.getElem?_map]
  cases found : a.terms[t]? with
  | none => exact ⟨fun _ _ => rfl, fun _ _ => rfl⟩
  | some term => exact fits.term (terms term (List.mem_of_getElem? found))

end UsoExact.Model.Fits

namespace UsoExact

theorem has_of_no_failure {m : Model} {a : Answer} {witness : Witness} (accepted : firstFailure m a witness = none)
    (K : Type) [OrderedField K] : m.Has K a := by
  unfold firstFailure at accepted
  extract_lets n at accepted
  split at accepted
  · cases accepted
  next names =>
  have ⟨fitsModel, terms⟩ : n.fitsModel m ∧ ∀ t ∈ a.terms, n.fitsTerm t := by simpa using names
  have fits := Model.fits fitsModel
  cases witness with
  | crossed k =>
    obtain ⟨status, level, list⟩ := a
    cases status <;> cases level <;> simp at accepted
    exact fits.crossed accepted
  | convexity witness =>
    have := fits.has_of_check (K := K) (witness := witness) terms
    simp only [Model.problem] at this
    grind

end UsoExact
