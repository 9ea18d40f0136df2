import UsoExact.Soundness.Levels
import UsoExact.Soundness.Ties
import UsoExact.Theory.Sink
/-! What the check of the level `sink` establishes. -/
namespace UsoExact
open Classical Problem
variable {K : Type} [OrderedField K] {released : Released}

theorem Problem.pin_mem {p : Problem} {k : Nat} {l : Rat} (pin : p.pin released k = some l) :
    ∃ side, l ∈ (p.bounds k).side side := by
  obtain ⟨side, _, eq⟩ := List.exists_of_findSome?_eq_some pin
  exact ⟨side, by grind⟩

namespace Expansion.Is
variable {e : Expansion} {z : Nat → Vec K} (h : e.Is z) (valid : e.p.Valid)
include h valid

theorem ofInt_constants {k : Nat} (lt : k < e.p.size) :
    (ofInt ((e.constants released).entry k) : K) = e.scale * e.p.constants released k := by
  have pins j (lt : j < e.p.size) :
      (ofInt ((e.p.pin released j).elim 0 (over e.den)) : K) = ofInt e.den * e.p.target released j := by
    cases pin : e.p.pin released j with
    | none => simp only [target, pin, Option.elim, ofInt_zero]; grind
    | some l =>
      obtain ⟨side, mem⟩ := pin_mem pin
      simp only [target, pin, Option.elim, ofInt_over (h.bound j lt side l mem)]
  have le := valid.le
  simp only [Expansion.constants, Table.entry_tabulate, lt, ↓reduceIte, ofInt_sub, ofInt_add,
    ofInt_number (h.cost k lt)]
  rw [h.matrix.apply (scale := ofInt e.den) (u := e.p.mix (e.p.target released) fun _ => 0) fun j => by
    by_cases column : j < e.p.columns
    · simp only [mix, column, show j < e.p.size by omega, ↓reduceIte, pins]
    · simp only [mix, column, ↓reduceIte, ofInt_zero]; grind]
  simp only [Problem.constants, c, scale]
  generalize e.p.M (K := K) _ k = product
  by_cases column : k < e.p.columns <;> simp only [mix, column, ↓reduceIte, ofInt_zero, ofInt_mul, pins k lt] <;> grind

theorem tie (convex : e.p.Convex K) {ties : List Nat} (accepted : e.tiesHold released ties) {k : Nat} (mem : k ∈ ties)
    (lt : k < e.p.size) (pinned : (e.p.pin released k).isSome) (ε : K) (pos : 0 < ε) (Z : Vec K)
    (vertex : e.p.AtVertex released ε Z) : e.p.mix (e.p.w ε Z) Z k = 0 := by
  rw [tiesHold, show ties.isEmpty = false by cases mem <;> rfl, Bool.false_or] at accepted
  extract_lets r isUnknown reached moving isMoving at accepted
  clear_value reached
  have isMoving_eq : isMoving = fun j => e.p.isUnknown released j && reached j := by
    funext j
    simp only [isMoving, moving, Table.entry_tabulate, isUnknown]
    by_cases lt : j < e.p.size
    · cases e.p.isUnknown released j && reached j <;> simp [lt]
    · simp [Problem.isUnknown, lt]
  clear_value isMoving
  simp only [Bool.and_eq_true, Bool.or_eq_true, every_apply, beq_iff_eq, decide_eq_true_eq, mem_zs, Bool.not_eq_true']
    at accepted
  obtain ⟨⟨atZero, closed⟩, calm⟩ := accepted
  refine valid.tie convex (reached := reached) (moving := e.p.zs.filter isMoving) (by rw [isMoving_eq])
    (fun j lt unreached => ?_)
    lt pinned (fun _ => (atZero k mem).resolve_left (by omega)) (calm.imp (· k mem) fun powers => ?_) pos vertex
  · have ⟨constant, row⟩ := (closed j lt).resolve_left (by simp [unreached])
    refine ⟨(HasSign.of_scale h.scale_pos (h.ofInt_constants valid lt)).2.2.mp constant, fun v => ?_⟩
    have product := h.matrix.row j (restrict (e.p.zs.filter isMoving) v)
    rw [Sparse.dot, sum_zero fun entry mem => mul_eq_zero.mpr (.inr (by simp [restrict, row entry mem]))] at product
    exact (mul_eq_zero.mp product.symm).resolve_left (by have := h.matrix.pos; grind)
  · exact h.matrix.keepsZero mem lt h.scale_pos (fun j lt => h.ofInt_constants valid lt)
      (by simp +contextual [isMoving_eq, Problem.isUnknown]) powers

theorem showsSink (convex : e.p.Convex K) {n : Nat} (complementary : e.isComplementary (n + 2))
    (accepted : e.isSink released (n + 2)) : e.p.ShowsSink released z n := by
  simp only [isSink, Bool.and_eq_true, every_apply, mem_zs] at accepted
  obtain ⟨entries, ties⟩ := accepted
  refine ⟨h.leads complementary, fun k lt l pin => ?_, fun k lt pin => ?_, fun k lt side l mem => ?_,
    fun k lt pinned moves zero => h.tie valid convex ties ?_ lt pinned⟩
  · have checked := (entries k lt).1
    obtain ⟨side, mem⟩ := pin_mem pin
    simp only [isAtVertex, Option.mem_def.mp pin, beq_iff_eq] at checked
    have := (h.slack_sign lt (h.bound k lt side l mem) .lower (n + 3)).2.2.mp checked
    simp only [Side.inward, ofInt_one] at this
    grind
  · exact (h.multiplier_sign lt _).2.2.mp (by simpa [isAtVertex, pin] using (entries k lt).1)
  · have checked := (entries k lt).2 side side.mem_all
    simp only [sideFits, Option.mem_def.mp mem] at checked
    split <;> rename_i isReleased <;> simp only [isReleased, ↓reduceIte, decide_eq_true_eq] at checked
    · have positive := (h.slack_sign lt (h.bound k lt side l mem) side _).1.mp checked
      exact fun zero => by rw [zero] at positive; grind
    · simpa using checked
  · simp [isTie, lt, pinned, moves, (h.multiplier_sign lt _).2.2.mpr zero]

end Expansion.Is
end UsoExact
