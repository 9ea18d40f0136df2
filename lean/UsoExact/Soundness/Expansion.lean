import UsoExact.Soundness.Tables
import UsoExact.Theory.Series
import UsoExact.Checker.Levels
/-! The checker's integers are positive multiples of the terms of z and w. -/
namespace UsoExact
open Classical
variable {K : Type} [OrderedField K] {α : Type}

theorem commonDenominator_pos (items : List α) (number : α → Rat) : 0 < commonDenominator items number := by
  induction items with
  | nil => exact Nat.one_pos
  | cons a items ih => exact Nat.lcm_pos (number a).den_pos ih

theorem dvd_commonDenominator {items : List α} (number : α → Rat) {a : α} (mem : a ∈ items) :
    (number a).den ∣ commonDenominator items number := by
  induction mem with
  | head => exact Nat.dvd_lcm_left ..
  | tail _ _ ih => exact Nat.dvd_trans ih (Nat.dvd_lcm_right ..)

theorem ofInt_over {den : Nat} {q : Rat} (h : q.den ∣ den) : (ofInt (over den q) : K) = ofInt den * ofRat q := by
  obtain ⟨factor, rfl⟩ := h
  have : Nat.div (q.den * factor) q.den = factor := Nat.mul_div_cancel_left _ q.den_pos
  simp only [over, this, times_apply, Int.ofNat_eq_natCast, Int.natCast_mul, ofInt_mul, ← ofRat_mul_den q]
  grind

theorem Problem.sum_matrix (p : Problem) (f : Nat × Nat × Rat → K) :
    sum p.matrix f = sum p.products (fun t => f t + f (t.2.1, t.1, t.2.2)) +
      sum p.coefficients fun t => f t + f (t.2.1, t.1, -t.2.2) := by
  unfold matrix
  induction p.products with
  | nil => induction p.coefficients <;> simp_all <;> grind
  | cons t l ih => simp_all; grind

/-- The matrix is a positive multiple of M. -/
structure Matrix.Is (a : Matrix) (p : Problem) (K : Type) [OrderedField K] : Prop where
  pos : 0 < (ofInt a.den : K)
  row : ∀ k (z : Vec K), Sparse.dot (a.rows.get k) z = ofInt a.den * p.M z k

theorem Problem.integerMatrix_is (p : Problem) : p.integerMatrix.Is p K := by
  refine ⟨ofInt_pos (Int.natCast_pos.mpr (Nat.lcm_pos (commonDenominator_pos ..) (commonDenominator_pos ..))),
    fun k z => ?_⟩
  have products t (mem : t ∈ p.products) := ofInt_over (K := K) (den := p.integerMatrix.den)
    (Nat.dvd_trans (dvd_commonDenominator (·.2.2) mem) (Nat.dvd_lcm_left ..))
  have coefficients t (mem : t ∈ p.coefficients) : t.2.2.den ∣ p.integerMatrix.den :=
    Nat.dvd_trans (dvd_commonDenominator (·.2.2) mem) (Nat.dvd_lcm_right ..)
  have rows : p.integerMatrix.rows = .of p.size
    (each p.matrix fun t => (t.1, t.2.1, over p.integerMatrix.den t.2.2)) := rfl
  generalize p.integerMatrix.den = den at *
  rw [Sparse.dot, rows, Table.sum_get, each_apply, sum_map, sum_matrix,
    sum_congr (l := p.products)
      (g := fun t => ofInt den * (ofRat t.2.2 * unit k t.1 * z t.2.1 + ofRat t.2.2 * z t.1 * unit k t.2.1))
      (fun t mem => by simp only [products t mem]; grind),
    sum_congr (l := p.coefficients)
      (g := fun t => ofInt den * (ofRat t.2.2 * unit k t.1 * z t.2.1 + -1 * (ofRat t.2.2 * z t.1 * unit k t.2.1)))
      (fun t mem => by
        simp only [ofInt_over (coefficients t mem), ofInt_over (q := -t.2.2) (by simpa using coefficients t mem),
          ofRat_neg]
        grind)]
  simp only [sum_mul, sum_add, M, Q, A, form]
  grind

theorem Matrix.Is.apply {a : Matrix} {p : Problem} (h : a.Is p K) {z : Nat → Int} {u : Vec K} {scale : K}
    (scaled : ∀ j, ofInt (z j) = scale * u j) (k : Nat) : ofInt (a.apply z k) = ofInt a.den * scale * p.M u k := by
  rw [Matrix.apply, weigh_apply, ofInt_total, sum_congr (g := fun e => scale * (ofInt e.2 * u e.1))
    (by simp only [ofInt_mul, scaled]; grind), sum_mul]
  have := h.row k u
  grind [Sparse.dot]

/-- The integer has the sign of the number. -/
def HasSign (a : Int) (b : K) : Prop := (0 < a ↔ 0 < b) ∧ (a < 0 ↔ b < 0) ∧ (a = 0 ↔ b = 0)

theorem HasSign.of_scale {a : Int} {b scale : K} (pos : 0 < scale) (h : ofInt a = scale * b) : HasSign a b := by
  have := ofInt_sign (K := K) a
  have := sameSign_mul pos b
  rw [← h] at this
  simp_all [HasSign, SameSign, -h]

theorem ofInt_lead {g : Nat → Int} {f : Nat → K} {scale : K} (nonzero : scale ≠ 0) (h : ∀ t, ofInt (g t) = scale * f t)
    (n : Nat) : ofInt (lead g n) = scale * lead f n := by
  induction n with
  | zero => simp only [lead, ofInt_zero]; grind
  | succ n ih =>
    have : lead g n = 0 ↔ lead f n = 0 := by rw [← (ofInt_sign (K := K) _).2.2, ih, mul_eq_zero]; grind
    simp only [lead, this]
    split <;> simp only [h, ih]

def vectorOf (values : List (Nat × Rat)) : Vec K := fun k => sum values fun e => unit k e.1 * ofRat e.2

/-- `e` expands the series `z`. -/
structure Expansion.Is (e : Expansion) (z : Nat → Vec K) : Prop where
  matrix : e.matrix.Is e.p K
  pos : 0 < (ofInt e.den : K)
  term : ∀ t k, ofInt (e.term t k) = ofInt e.den * z t k
  product : ∀ t, ∀ k < e.p.size,
    ofInt ((e.products.getD t (.leaf [])).entry k) = ofInt e.matrix.den * ofInt e.den * e.p.M (z t) k
  cost : ∀ k < e.p.size, (e.p.cost k).den ∣ e.den
  bound : ∀ k < e.p.size, ∀ side, ∀ l ∈ (e.p.bounds k).side side, l.den ∣ e.den

theorem Problem.expand_is (p : Problem) (terms : List (List (Nat × Rat))) :
    (p.expand terms).Is (K := K) fun t => vectorOf (terms.getD t []) := by
  have dvd q (mem : q ∈ p.numbers ∨ ∃ term ∈ terms, ∃ e ∈ term, e.2 = q) : q.den ∣ (p.expand terms).den :=
    dvd_commonDenominator id (by simpa using mem)
  have tables : (p.expand terms).terms =
    each terms fun term => .of p.size (each term fun e => (e.1, over (p.expand terms).den e.2)) := rfl
  have term t k : (ofInt ((p.expand terms).term t k) : K) =
      ofInt (p.expand terms).den * vectorOf (terms.getD t []) k := by
    simp only [Expansion.term, tables, each_apply, List.getD_eq_getElem?_getD, List.getElem?_map, vectorOf]
    cases found : terms[t]? with
    | none => show ofInt 0 = _ * 0; rw [ofInt_zero]; grind
    | some term =>
      simp only [Option.map_some, Option.getD_some, Table.entry_of, sum_map, ← sum_mul]
      exact sum_congr fun e mem => by
        rw [ofInt_over (dvd _ (.inr ⟨term, List.mem_of_getElem? found, e, mem, rfl⟩))]; grind
  refine ⟨p.integerMatrix_is, ofInt_pos (Int.natCast_pos.mpr (commonDenominator_pos ..)), term, fun t k lt => ?_,
    fun k lt => dvd _ (.inl (List.mem_flatMap.mpr ⟨k, mem_zs.mpr lt, .head _⟩)),
    fun k lt side l mem => dvd _ (.inl (List.mem_flatMap.mpr ⟨k, mem_zs.mpr lt, .tail _ ?_⟩))⟩
  · refine .trans (congrArg _ ?_) (p.integerMatrix_is.apply (term t) k)
    have products : (p.expand terms).products =
      (p.expand terms).terms.map fun z => .tabulate p.size (p.integerMatrix.apply z.entry) := each_apply ..
    unfold Expansion.term
    simp only [products, List.getD_eq_getElem?_getD, List.getElem?_map]
    cases (p.expand terms).terms[t]? with
    | none =>
      show 0 = weigh (p.integerMatrix.rows.get k) fun _ => 0
      rw [weigh_apply]
      induction p.integerMatrix.rows.get k with
      | nil => rfl
      | cons _ _ ih => rw [total_cons, ← ih]; simp
    | some z => simp [Table.entry_tabulate, show k < p.size from lt]
  · exact List.mem_filterMap.mpr ⟨side, by cases side <;> simp [Side.all], mem⟩

namespace Expansion
variable {e : Expansion} {z : Nat → Vec K} {k : Nat}

def scale (e : Expansion) : K := ofInt e.matrix.den * ofInt e.den

theorem ofInt_number {q : Rat} (dvd : q.den ∣ e.den) : (ofInt (e.number q) : K) = e.scale * ofRat q := by
  simp only [number, times_apply, ofInt_mul, ofInt_over dvd, scale]
  grind

namespace Is
variable (h : e.Is z)
include h

theorem scale_pos : 0 < (e.scale : K) := mul_pos h.matrix.pos h.pos

theorem ofInt_z (t k : Nat) : ofInt (e.z t k) = e.scale * z t k := by
  simp only [Expansion.z, times_apply, ofInt_mul, h.term, scale]
  grind

theorem isZeroOn {t : Nat} {places : List Nat} : e.isZeroOn t places ↔ ∀ k ∈ places, z t k = 0 := by
  simp only [Expansion.isZeroOn, every_apply, beq_iff_eq, fun k => (HasSign.of_scale h.pos (h.term t k)).2.2]

variable (lt : k < e.p.size)
include lt

theorem ofInt_w (t : Nat) : ofInt (e.w t k) = e.scale * e.p.wTerm z t k := by
  simp only [w, plus_apply, ofInt_add, h.product t k lt, Problem.wTerm]
  rcases t with _ | _ | t <;>
    simp only [ofInt_zero, ofInt_add, h.ofInt_z, ofInt_number (h.cost k lt), scale, Problem.c] <;> grind

theorem ofInt_value (t : Nat) : ofInt (e.value k t) = e.scale * e.p.values z k t := by
  simp only [value, Problem.values, Problem.mix]
  split <;> simp only [h.ofInt_z, h.ofInt_w lt]

theorem ofInt_multiplier (t : Nat) : ofInt (e.multiplier k t) = e.scale * e.p.multipliers z k t := by
  simp only [multiplier, Problem.multipliers, Problem.mix]
  split <;> simp only [h.ofInt_z, h.ofInt_w lt]

theorem ofInt_slack {l : Rat} (dvd : l.den ∣ e.den) (side : Side) (t : Nat) :
    ofInt (e.slack k side l t) = e.scale * ofInt side.inward * minus (e.p.values z k) (ofRat l) t := by
  simp only [slack, minus, times_apply, ofInt_mul]
  split <;> simp only [ofInt_sub, h.ofInt_value lt, ofInt_number dvd] <;> grind

omit lt in
theorem lead_sign {g : Nat → Int} {f : Nat → K} {side : Side}
    (scaled : ∀ t, ofInt (g t) = e.scale * ofInt side.inward * f t)
    (n : Nat) : HasSign (lead g n) (ofInt side.inward * lead f n) := by
  have := h.scale_pos
  refine .of_scale this ((ofInt_lead ?_ scaled n).trans (by grind))
  cases side <;> simp only [Side.inward, ofInt_neg, ofInt_one] <;> grind

theorem slack_sign {l : Rat} (dvd : l.den ∣ e.den) (side : Side) (n : Nat) :
    HasSign (lead (e.slack k side l) n) (ofInt side.inward * lead (minus (e.p.values z k) (ofRat l)) n) :=
  h.lead_sign (h.ofInt_slack lt dvd side) n

theorem force_sign (side : Side) (n : Nat) :
    HasSign (lead (e.force k side) n) (ofInt side.inward * lead (e.p.multipliers z k) n) :=
  h.lead_sign (fun t => by simp only [force, times_apply, ofInt_mul, h.ofInt_multiplier lt]; grind) n

theorem multiplier_sign (n : Nat) : HasSign (lead (e.multiplier k) n) (lead (e.p.multipliers z k) n) :=
  .of_scale h.scale_pos (ofInt_lead (by have := h.scale_pos; grind) (h.ofInt_multiplier lt) n)

end Is
end Expansion
end UsoExact
