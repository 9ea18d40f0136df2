import UsoExact.Theory.Linear
import UsoExact.Checker.Expansion
/-! What the primitives and the tables compute. -/
namespace UsoExact
variable {K : Type} [OrderedField K] {α β : Type}

@[simp] theorem plus_apply (a b : Int) : plus a b = a + b := by rw [plus_eq]; rfl
@[simp] theorem times_apply (a b : Int) : times a b = a * b := by rw [times_eq]; rfl
@[simp] theorem magnitude_apply (a : Int) : magnitude a = a.natAbs := by rw [magnitude_eq]; rfl
@[simp] theorem fold_nil (f : α → β → β) (b : β) : fold f b [] = b := rfl
@[simp] theorem fold_cons (f : α → β → β) (b : β) (a : α) (l : List α) : fold f b (a :: l) = f a (fold f b l) := rfl
@[simp] theorem select_apply (p : Nat → Bool) (l : List (Nat × α)) : select p l = l.filter (p ·.1) := by
  rw [select_eq]; rfl
@[simp] theorem every_apply (l : List α) (p : α → Bool) : every l p = true ↔ ∀ a ∈ l, p a = true := by
  simp [every_eq, compiledEvery]
@[simp] theorem each_apply (l : List α) (f : α → β) : each l f = l.map f := by
  induction l <;> simp_all [each]
@[simp] theorem total_nil (f : α → Int) : total [] f = 0 := rfl
@[simp] theorem total_cons (a : α) (l : List α) (f : α → Int) : total (a :: l) f = f a + total l f := plus_apply ..

@[simp] theorem weigh_apply (v : Sparse) (f : Nat → Int) : weigh v f = total v fun e => e.2 * f e.1 := by
  simp [weigh_eq, compiledWeigh]
@[simp] theorem taxicab_apply (v : Sparse) : taxicab v = total v fun e => e.2.natAbs := by
  simp [taxicab_eq, compiledTaxicab]

@[simp] theorem ofInt_total (l : List α) (f : α → Int) : (ofInt (total l f) : K) = sum l fun a => ofInt (f a) := by
  induction l <;> simp [*]

namespace Table

theorem bucket_of (size key : Nat) (items : List (Nat × α)) :
    ((of size items).bucket key).filter (Nat.beq key ·.1) = items.filter (Nat.beq key ·.1) := by
  have start (mask depth : Nat) : (empty mask depth : Table α).compiledBucket key = [] := by
    induction depth generalizing mask <;> simp [empty, compiledBucket, *]
  have step (item : Nat × α) (t : Table α) : ((t.compiledInsert item).compiledBucket key).filter (Nat.beq key ·.1) =
      (item :: t.compiledBucket key).filter (Nat.beq key ·.1) := by
    induction t <;> grind [compiledInsert, compiledBucket, Nat.beq_eq]
  rw [of, bucket_eq, insert_eq]
  induction items with
  | nil => rw [fold_nil, start]
  | cons item items ih => rw [fold_cons, step, List.filter_cons, ih, List.filter_cons]

theorem get_of (size key : Nat) (items : List (Nat × α)) :
    (of size items).get key = (items.filter (Nat.beq key ·.1)).map (·.2) := by
  simp only [get, each_apply, select_apply, bucket_of]

theorem mem_get {size key : Nat} {items : List (Nat × α)} {a : α} : a ∈ (of size items).get key ↔ (key, a) ∈ items := by
  simp [get_of]

theorem has_key {size key : Nat} {items : List (Nat × α)} :
    ((of size items).get key).isEmpty = false ↔ ∃ a, (key, a) ∈ items := by
  simp only [List.isEmpty_eq_false_iff_exists_mem, mem_get]

theorem sum_get (size key : Nat) (items : List (Nat × α)) (f : α → K) :
    sum ((of size items).get key) f = sum items fun item => unit key item.1 * f item.2 := by
  rw [get_of, sum_map, sum_filter]
  exact sum_congr (by grind [unit, Nat.beq_eq])

theorem entry_of (size key : Nat) (items : List (Nat × Int)) :
    (ofInt ((of size items).entry key) : K) = sum items fun item => unit key item.1 * ofInt item.2 := by
  rw [entry, select_apply, bucket_of, ofInt_total, sum_filter]
  exact sum_congr (by grind [unit, Nat.beq_eq])

theorem entry_tabulate (size k : Nat) (f : Nat → Int) : (tabulate size f).entry k = if k < size then f k else 0 := by
  rw [tabulate, entry, select_apply, bucket_of, each_apply]
  suffices ∀ l : List Nat, l.Nodup →
      total ((l.map fun k => (k, f k)).filter (Nat.beq k ·.1)) (·.2) = if k ∈ l then f k else 0 by
    simpa using this _ (List.nodup_range (n := size))
  intro l distinct
  induction l <;> grind [total_cons, total_nil, Nat.beq_eq]

end Table

/-- The product of a sparse vector and any other. -/
def Sparse.dot (v : Sparse) (u : Vec K) : K := sum v fun entry => ofInt entry.2 * u entry.1

theorem Sparse.dot_linear (v : Sparse) : Linear (v.dot (K := K)) := by
  intro a u b z w h
  simp only [dot, h]
  termwise v

end UsoExact
