import UsoExact.Soundness.Combination
import UsoExact.Soundness.Expansion
import UsoExact.Theory.Ties
import UsoExact.Checker.Ties
/-! Either check of the powers shows that a vector is calm at each tie. -/
namespace UsoExact.Matrix.Is
variable {K : Type} [OrderedField K] {a : Matrix} {p : Problem} (h : a.Is p K) {isMoving : Nat → Bool}
  {ties : List Nat} {tie : Nat} (mem : tie ∈ ties) (lt : tie < p.size) {table : Table Int} {v : Vec K} {scale : K}
  (pos : 0 < scale) (scaled : ∀ k < p.size, ofInt (table.entry k) = scale * v k) (inside : ∀ k, isMoving k → k < p.size)
include h mem lt pos scaled inside

theorem powersVanish {count : Nat} (accepted : a.powersVanish p.size isMoving ties count table) :
    v tie = 0 ∧ Calm (p.M (K := K)) (p.zs.filter isMoving) tie count v := by
  have zero {table : Table Int} {v : Vec K} {scale : K} (pos : 0 < scale)
      (scaled : ofInt (table.entry tie) = scale * v tie) (checked : every ties (table.entry · == 0)) : v tie = 0 :=
    (HasSign.of_scale pos scaled).2.2.mp (by simpa using (every_apply ..).mp checked tie mem)
  induction count generalizing table v scale with
  | zero => exact ⟨zero pos (scaled tie lt) accepted, trivial⟩
  | succ count ih =>
    rw [Matrix.powersVanish, Bool.and_eq_true] at accepted
    refine ⟨zero pos (scaled tie lt) accepted.1, ih (mul_pos h.pos pos) (fun k lt => ?_) accepted.2⟩
    rw [Table.entry_tabulate, if_pos lt]
    refine h.apply (fun j => ?_) k
    by_cases moving : isMoving j
    · simp [moving, restrict, inside j moving, scaled]
    · simp [moving, restrict]; grind

theorem isLumping {l : Lumping} (accepted : a.isLumping p.size isMoving ties (ties ++ p.zs.filter isMoving) table l)
    (count : Nat) : v tie = 0 ∧ Calm (p.M (K := K)) (p.zs.filter isMoving) tie count v := by
  simp only [Matrix.isLumping, Bool.and_eq_true, Bool.or_eq_true, every_apply, beq_iff_eq, decide_eq_true_eq] at accepted
  obtain ⟨tiesZero, checked⟩ := accepted
  let Lumped (u : Vec K) := ∀ k, k = tie ∨ isMoving k → u k = ofInt (l.sign.entry k) * u (l.leaderOf k)
  replace checked k (place : k = tie ∨ isMoving k) := checked k (by have := inside k; grind)
  have zero u (lumped : Lumped u) : u tie = 0 := by rw [lumped tie (.inl rfl), tiesZero tie mem, ofInt_zero]; grind
  have start : Lumped v := fun k place => by
    have same := congrArg (ofInt (K := K)) (checked k place).1.2
    rw [ofInt_mul, scaled k (by grind), scaled _ (checked k place).1.1] at same
    exact cancel pos (by grind)
  have step u (lumped : Lumped u) : Lumped (p.M (restrict (p.zs.filter isMoving) u)) := fun k place => by
    have row k : (a.lumpedRow isMoving l k).dot u = ofInt a.den * p.M (restrict (p.zs.filter isMoving) u) k := by
      rw [← h.row, lumpedRow, Sparse.dot, each_apply, sum_map, select_apply, sum_filter]
      refine sum_congr fun e _ => ?_
      by_cases moving : isMoving e.1
      · simp [moving, restrict, inside _ moving, lumped e.1 (.inr moving)]; grind
      · simp [moving, restrict]; grind
    obtain ⟨sign, leader⟩ | cancels := (checked k place).2
    · rw [sign, leader, ofInt_one]; grind
    · have difference : Sparse.dot _ u = 0 := sum_zero fun e mem => by rw [cancels e mem, ofInt_zero]; grind
      simp only [Sparse.merged, Sparse.dot_merge, Parts.dot_flatten, sum_cons, sum_nil, row, ofInt_one, ofInt_neg]
        at difference
      exact cancel h.pos (by grind)
  refine ⟨zero v start, ?_⟩
  clear scaled
  induction count generalizing v with
  | zero => trivial
  | succ count ih => exact ⟨zero _ (step v start), ih (step v start)⟩

theorem keepsZero (accepted : a.keepsZero p.size isMoving ties table) :
    v tie = 0 ∧ Calm (p.M (K := K)) (p.zs.filter isMoving) tie (p.zs.filter isMoving).length v := by
  simp only [Matrix.keepsZero, Bool.or_eq_true, List.any_eq_true, Bool.and_eq_true] at accepted
  obtain ⟨_, _, _, lumps⟩ | powers := accepted
  · exact h.isLumping mem lt pos scaled inside lumps _
  · exact h.powersVanish mem lt pos scaled inside powers

end UsoExact.Matrix.Is
