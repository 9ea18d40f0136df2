import UsoExact.Statement
/-! Arithmetic and finite sums in an ordered field. -/
namespace UsoExact
open Lean.Grind
variable {K : Type} [OrderedField K] {α β : Type}

export OrderedRing (mul_pos mul_nonneg)

theorem mul_self_nonneg (a : K) : 0 ≤ a * a := by
  have := OrderedRing.sq_nonneg (a := a)
  grind

theorem mul_eq_zero {a b : K} : a * b = 0 ↔ a = 0 ∨ b = 0 :=
  ⟨Field.of_mul_eq_zero, by grind⟩

theorem cancel {c a b : K} (pos : 0 < c) (h : c * a = c * b) : a = b := by
  have := (mul_eq_zero (a := c) (b := a - b)).mp (by grind)
  grind

theorem inv_pos {a : K} (h : 0 < a) : 0 < a⁻¹ := Field.IsOrdered.inv_pos_iff.mpr h

theorem pow_pos {a : K} (h : 0 < a) (n : Nat) : 0 < a ^ n := by
  induction n with
  | zero => grind
  | succ n ih => rw [Semiring.pow_succ]; exact mul_pos ih h

def SameSign (a b : K) : Prop := (0 < a ↔ 0 < b) ∧ (a < 0 ↔ b < 0) ∧ (a = 0 ↔ b = 0)

theorem sameSign_mul {c : K} (h : 0 < c) (a : K) : SameSign (c * a) a := by
  have := @mul_pos _ _ _ _ _ _ c a h
  have := @mul_pos _ _ _ _ _ _ c (-a) h
  have : a = 0 → c * a = 0 := by grind
  unfold SameSign
  grind

section
attribute [local instance] Semiring.natCast Ring.intCast

def ofInt (n : Int) : K := n

@[simp] theorem ofInt_zero : (ofInt 0 : K) = 0 := Ring.intCast_zero
@[simp] theorem ofInt_one : (ofInt 1 : K) = 1 := Ring.intCast_one
@[simp] theorem ofInt_two : (ofInt 2 : K) = 2 := Ring.intCast_ofNat 2
@[simp] theorem ofInt_neg (a : Int) : (ofInt (-a) : K) = -ofInt a := Ring.intCast_neg a
@[simp] theorem ofInt_add (a b : Int) : (ofInt (a + b) : K) = ofInt a + ofInt b := Ring.intCast_add a b
@[simp] theorem ofInt_sub (a b : Int) : (ofInt (a - b) : K) = ofInt a - ofInt b := Ring.intCast_sub a b
@[simp] theorem ofInt_mul (a b : Int) : (ofInt (a * b) : K) = ofInt a * ofInt b := Ring.intCast_mul a b

theorem ofInt_sign (a : Int) :
    (0 < (ofInt a : K) ↔ 0 < a) ∧ ((ofInt a : K) < 0 ↔ a < 0) ∧ ((ofInt a : K) = 0 ↔ a = 0) := by
  have : 0 < a → 0 < (ofInt a : K) := OrderedRing.pos_intCast_of_pos a
  have : a < 0 → (ofInt a : K) < 0 := OrderedRing.neg_intCast_of_neg a
  have : a = 0 → (ofInt a : K) = 0 := fun h => h ▸ ofInt_zero
  grind

theorem ofInt_pos {a : Int} (h : 0 < a) : 0 < (ofInt a : K) := (ofInt_sign a).1.mpr h

theorem ofInt_le {a b : Int} (h : a ≤ b) : (ofInt a : K) ≤ ofInt b := by
  have := ofInt_sign (K := K) (b - a)
  rw [ofInt_sub] at this
  grind

theorem ofRat_mul_den (q : Rat) : (ofRat q : K) * ofInt q.den = ofInt q.num := by
  have : 0 < (ofInt q.den : K) := ofInt_pos (Int.natCast_pos.mpr q.den_pos)
  have : (ofRat q : K) = ofInt q.num / ofInt q.den := by simp only [ofRat, ofInt, Ring.intCast_natCast]
  grind

@[simp] theorem ofRat_add (a b : Rat) : (ofRat (a + b) : K) = ofRat a + ofRat b := Field.NormNum.ofRat_add a b
@[simp] theorem ofRat_neg (a : Rat) : (ofRat (-a) : K) = -ofRat a := Field.NormNum.ofRat_neg a
@[simp] theorem ofRat_div (a b : Rat) : (ofRat (a / b) : K) = ofRat a / ofRat b := Field.NormNum.ofRat_div a b
@[simp] theorem ofRat_int (n : Int) : (ofRat n : K) = ofInt n := (Field.NormNum.intCast_eq n).symm
@[simp] theorem ofRat_nat (n : Nat) : (ofRat n : K) = ofInt n := ofRat_int n
@[simp] theorem ofRat_zero : (ofRat 0 : K) = 0 := (ofRat_int 0).trans ofInt_zero
@[simp] theorem ofRat_one : (ofRat 1 : K) = 1 := (ofRat_int 1).trans ofInt_one

/-- For those who use an exported theorem about rational points. -/
@[simp] theorem ofRat_rat (q : Rat) : (ofRat q : Rat) = q := by
  rw [ofRat]
  exact (Rat.mkRat_eq_div _ _).symm.trans (Rat.mkRat_self q)

theorem ofRat_lt {a b : Rat} (h : a < b) : (ofRat a : K) < ofRat b := by
  have positive : ¬ 0 ≤ (a + -b).num := by rw [Rat.num_nonneg]; grind
  have := sameSign_mul (ofInt_pos (K := K) (Int.natCast_pos.mpr (a + -b).den_pos)) (ofRat (a + -b))
  have := ofRat_mul_den (K := K) (a + -b)
  have := (ofInt_sign (K := K) (a + -b).num).2.1.mpr (by omega)
  have : (ofRat (a + -b) : K) = ofRat a + -ofRat b := by simp
  grind [SameSign]
end

@[simp] theorem sum_nil (f : α → K) : sum [] f = 0 := rfl
@[simp] theorem sum_cons (a : α) (l : List α) (f : α → K) : sum (a :: l) f = f a + sum l f := rfl

/-- Proves an equation that is linear in sums over one list, and holds for each term. -/
macro "termwise " l:term : tactic => `(tactic| (
  generalize $l = items
  induction items <;> simp only [sum_nil, sum_cons] <;> grind))

variable {l : List α} {f g : α → K}

@[simp] theorem sum_append (l m : List α) (f : α → K) : sum (l ++ m) f = sum l f + sum m f := by
  induction l <;> simp <;> grind

@[simp] theorem sum_map (l : List α) (h : α → β) (f : β → K) : sum (l.map h) f = sum l fun a => f (h a) := by
  induction l <;> simp [*]

theorem sum_flatMap (l : List α) (h : α → List β) (f : β → K) :
    sum (l.flatMap h) f = sum l fun a => sum (h a) f := by
  induction l <;> simp [*]

theorem sum_filter (l : List α) (p : α → Bool) (f : α → K) :
    sum (l.filter p) f = sum l fun a => if p a then f a else 0 := by
  induction l <;> grind [sum_cons, sum_nil]

theorem sum_le (h : ∀ a ∈ l, f a ≤ g a) : sum l f ≤ sum l g := by
  induction l <;> grind [sum_cons, sum_nil]

theorem sum_congr (h : ∀ a ∈ l, f a = g a) : sum l f = sum l g := by
  induction l <;> grind [sum_cons, sum_nil]

theorem sum_zero (h : ∀ a ∈ l, f a = 0) : sum l f = 0 := by
  induction l <;> grind [sum_cons, sum_nil]

theorem sum_nonneg (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ sum l f := by
  induction l <;> grind [sum_cons, sum_nil]

theorem le_sum (h : ∀ a ∈ l, 0 ≤ f a) {a : α} (mem : a ∈ l) : f a ≤ sum l f := by
  induction l with
  | nil => cases mem
  | cons b l ih =>
    have := sum_nonneg (l := l) (f := f) (by grind)
    grind [sum_cons]

theorem zero_of_sum_nonpos (h : ∀ a ∈ l, 0 ≤ f a) (total : sum l f ≤ 0) : ∀ a ∈ l, f a = 0 := by
  intro a mem
  have := le_sum h mem
  grind

theorem squares_nonneg (l : List α) (f : α → K) : 0 ≤ sum l fun a => f a * f a :=
  sum_nonneg fun _ _ => mul_self_nonneg _

theorem zero_of_squares (h : (sum l fun a => f a * f a) ≤ 0) : ∀ a ∈ l, f a = 0 := fun a mem =>
  (mul_eq_zero.mp (zero_of_sum_nonpos (fun a _ => mul_self_nonneg (f a)) h a mem)).elim id id

theorem sum_add (l : List α) (f g : α → K) : (sum l fun a => f a + g a) = sum l f + sum l g := by termwise l

theorem sum_mul (l : List α) (c : K) (f : α → K) : (sum l fun a => c * f a) = c * sum l f := by termwise l

theorem sum_comm (l : List α) (m : List β) (f : α → β → K) :
    (sum l fun a => sum m (f a)) = sum m fun b => sum l (f · b) := by
  induction l with
  | nil => exact (sum_zero fun _ _ => rfl).symm
  | cons a l ih => simp [ih, sum_add]

theorem sum_single [DecidableEq α] (distinct : l.Nodup) (b : α) (f : α → K) :
    (sum l fun a => if a = b then f a else 0) = if b ∈ l then f b else 0 := by
  induction l <;> grind [sum_cons, sum_nil]

/-- If `u` lies beyond the plane through `v` that is normal to `v`, it is `v` or longer. -/
theorem eq_or_longer {u v : α → K} (h : 0 ≤ sum l fun a => v a * (u a - v a)) :
    (∀ a ∈ l, u a = v a) ∨ (sum l fun a => v a * v a) < sum l fun a => u a * u a := by
  have : (sum l fun a => u a * u a) = (sum l fun a => v a * v a) + 2 * (sum l fun a => v a * (u a - v a)) +
      sum l fun a => (u a - v a) * (u a - v a) := by termwise l
  have := zero_of_squares (l := l) (f := fun a => u a - v a)
  by_cases (sum l fun a => (u a - v a) * (u a - v a)) ≤ 0 <;> grind

end UsoExact
