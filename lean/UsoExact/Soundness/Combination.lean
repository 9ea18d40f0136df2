import UsoExact.Soundness.Tables
import UsoExact.Checker.Combination
/-! Each way to combine sparse vectors gives their linear combination. -/
namespace UsoExact
variable {K : Type} [OrderedField K] {α : Type}

theorem total_append (l m : List α) (f : α → Int) : total (l ++ m) f = total l f + total m f := by
  induction l <;> simp [*, Int.add_assoc]

/-- The number with the first `count` digits. -/
def digitSum (base : Int) (digit : Nat → Int) : (count : Nat) → Int
  | 0 => 0
  | count + 1 => digitSum base digit count + digit count * base ^ count

theorem digitSum_add (base : Int) (f g : Nat → Int) (n : Nat) :
    digitSum base (fun j => f j + g j) n = digitSum base f n + digitSum base g n := by
  induction n <;> grind [digitSum]

theorem digitSum_digit {base : Int} {f : Nat → Int} (small : ∀ j, 0 ≤ f j ∧ f j < base) (n : Nat) :
    0 ≤ digitSum base f n ∧ digitSum base f n < base ^ n ∧ ∀ j < n, digitSum base f n / base ^ j % base = f j := by
  induction n with
  | zero => simp [digitSum]
  | succ n ih =>
    have ⟨nonneg, below, digits⟩ := ih
    have ⟨low, high⟩ := small n
    have power j : 0 < base ^ j := Int.pow_pos (by omega)
    have := Int.mul_nonneg low (Int.le_of_lt (power n))
    have := Int.mul_le_mul_of_nonneg_right (show f n + 1 ≤ base by omega) (Int.le_of_lt (power n))
    rw [digitSum, Int.pow_succ]
    refine ⟨by omega, by grind, fun j lt => ?_⟩
    by_cases last : j = n
    · rw [last, Int.add_mul_ediv_right _ _ (Int.ne_of_gt (power n)), Int.ediv_eq_zero_of_lt nonneg below, Int.zero_add,
        Int.emod_eq_of_lt low high]
    · obtain ⟨gap, rfl⟩ : ∃ gap, n = gap + 1 + j := ⟨n - j - 1, by omega⟩
      rw [Int.pow_add, Int.pow_succ, ← Int.mul_assoc, ← Int.mul_assoc,
        Int.add_mul_ediv_right _ _ (Int.ne_of_gt (power j)),
        Int.add_mul_emod_self_right]
      exact digits j (by omega)

namespace Sparse

@[simp] theorem entry_nil (k : Nat) : entry [] k = 0 := rfl

theorem entry_cons (e : Nat × Int) (v : Sparse) (k : Nat) :
    entry (e :: v) k = (if k = e.1 then e.2 else 0) + entry v k := by
  simp only [entry, select_apply, List.filter_cons, Nat.beq_eq]
  split <;> simp

theorem ofInt_entry (v : Sparse) (k : Nat) : (ofInt (v.entry k) : K) = v.dot (unit k) := by
  induction v with
  | nil => simp [dot]
  | cons e v ih => simp only [entry_cons, ofInt_add, ih, dot, sum_cons, unit]; grind [ofInt_zero]

theorem entry_le_norm (v : Sparse) (k : Nat) : -v.norm ≤ v.entry k ∧ v.entry k ≤ v.norm := by
  induction v with
  | nil => simp [norm]
  | cons e v ih => simp only [entry_cons, norm, taxicab_apply, total_cons] at *; omega

theorem dot_le_norm (v : Sparse) {sign : Vec K} (h : ∀ j, -1 ≤ sign j ∧ sign j ≤ 1) : v.dot sign ≤ ofInt v.norm := by
  rw [norm, taxicab_apply, ofInt_total]
  refine sum_le fun (j, value) _ => ?_
  have := mul_nonneg (ofInt_le (K := K) (show 0 ≤ value.natAbs + value by omega) |> (ofInt_zero (K := K) ▸ ·))
    (show 0 ≤ 1 - sign j by have := h j; grind)
  have := mul_nonneg (ofInt_le (K := K) (show 0 ≤ value.natAbs - value by omega) |> (ofInt_zero (K := K) ▸ ·))
    (show 0 ≤ 1 + sign j by have := h j; grind)
  simp only [ofInt_add, ofInt_sub] at *
  grind

theorem dot_merge (mask depth : Nat) (v : Sparse) (u : Vec K) : (v.merge mask depth).dot u = v.dot u := by
  fun_induction merge with
  | case1 | case2 => rfl
  | case3 mask depth k value rest same =>
    rw [every_apply] at same
    simp only [dot, sum_cons (l := []), sum_nil, ofInt_total]
    rw [sum_congr (f := fun e : Nat × Int => ofInt e.2 * u e.1) (g := fun e => u k * ofInt e.2)
      (fun e mem => by have := same e mem; grind [Nat.beq_eq]), sum_mul]
    grind
  | case4 mask depth k value rest _ ihClear ihSet =>
    simp only [dot, sum_append] at *
    rw [ihClear, ihSet, select_apply, select_apply, sum_filter, sum_filter, ← sum_add]
    exact sum_congr (by grind [lacksBit, hasBit, Nat.beq_eq, Nat.ble_eq])

theorem pack_eq {size : Nat} {v : Sparse} (h : ∀ e ∈ v, e.1 < size) (base : Nat) :
    v.pack base = digitSum base v.entry size := by
  have single (j : Nat) (a : Int) n :
      digitSum base (fun k => if k = j then a else 0) n = if j < n then a * (base : Int) ^ j else 0 := by
    induction n <;> grind [digitSum]
  induction v with
  | nil =>
    have := single 0 0 size
    simp_all [pack, funext entry_nil]
  | cons e v ih =>
    rw [funext (entry_cons e v), digitSum_add, single, ← ih (by grind), if_pos (h e (by simp))]
    simp [pack]

end Sparse

namespace Parts

theorem total_flatten (parts : Parts) (f : Nat × Int → Int) (g : Int → Int)
    (h : ∀ a j b, f (j, a * b) = g a * f (j, b)) :
    total parts.flatten f = total parts fun part => g part.1 * total part.2 f := by
  induction parts with
  | nil => rfl
  | cons part parts ih =>
    rw [total_cons, ← ih, flatten, List.flatMap_cons, total_append]
    congr 1
    obtain ⟨a, v⟩ := part
    induction v <;> simp_all [Int.mul_add]

theorem dot_flatten (parts : Parts) (u : Vec K) :
    parts.flatten.dot u = sum parts fun part => ofInt part.1 * part.2.dot u := by
  simp only [Sparse.dot, flatten, sum_flatMap, ← sum_mul, each_apply, sum_map, times_apply, ofInt_mul]
  exact sum_congr fun _ _ => sum_congr (by grind)

theorem mergePacked_eq {size half : Nat} {parts : Parts} (places : ∀ e ∈ parts.flatten, e.1 < size)
    (small : parts.flatten.norm < half) :
    parts.mergePacked size half = (List.range size).map fun j => (j, parts.flatten.entry j) := by
  have offset (base : Nat) : Sparse.pack base ((List.range size).map fun j => (j, (half : Int))) =
      digitSum base (fun _ => half) size := by
    clear places
    induction size <;> simp_all [Sparse.pack, digitSum, List.range_succ, total_append]
  have packs (base : Nat) : (total parts fun part => part.1 * part.2.pack base) = parts.flatten.pack base := by
    simp only [Sparse.pack, weigh_apply]
    exact (total_flatten parts _ id (by simp [Int.mul_assoc])).symm
  have ⟨nonneg, _, digit⟩ := digitSum_digit (base := (2 * half : Nat)) (f := fun j => half + parts.flatten.entry j)
    (fun j => by have := parts.flatten.entry_le_norm j; omega) size
  simp only [mergePacked, each_apply, times_apply, plus_apply, Int.ofNat_eq_natCast, offset, packs,
    Sparse.pack_eq places, ← digitSum_add]
  refine List.map_congr_left fun j mem => congrArg _ ?_
  have digit := digit j (List.mem_range.mp mem)
  show ((_ / (2 * half) ^ j % (2 * half) : Nat) : Int) + _ = _
  rw [Int.natCast_emod, Int.natCast_ediv, Int.natCast_pow, Int.toNat_of_nonneg nonneg, digit]
  omega

theorem mergeInArray_eq (size : Nat) (parts : Parts) :
    parts.mergeInArray size = (List.range size).map fun j => (j, parts.flatten.entry j) := by
  have added (v : Sparse) (sums : Array Int) j (lt : j < sums.size) :
      (v.foldl (fun sums e => sums.modify e.1 (· + e.2)) sums).getD j 0 = sums.getD j 0 + v.entry j := by
    induction v generalizing sums with
    | nil => simp
    | cons e v ih =>
      rw [List.foldl_cons, ih _ (by simpa using lt), Sparse.entry_cons]
      simp only [Array.getD_eq_getD_getElem?, Array.getElem?_modify, Array.getElem?_eq_getElem lt]
      clear ih
      grind
  refine List.map_congr_left fun j mem => congrArg _ ?_
  have added := added parts.flatten (Array.replicate size 0) j (by simpa using mem)
  simp only [flatten, each_apply, List.foldl_flatMap, List.foldl_map] at added ⊢
  exact added.trans (by simp [List.mem_range.mp mem])

theorem dot_combine {size : Nat} {parts : Parts} (places : ∀ part ∈ parts, ∀ e ∈ part.2, e.1 < size) (inKernel : Bool)
    (u : Vec K) : (parts.combine size inKernel).dot u = sum parts fun part => ofInt part.1 * part.2.dot u := by
  have places : ∀ e ∈ parts.flatten, e.1 < size := by
    simp only [flatten, List.mem_flatMap, each_apply, List.mem_map]
    rintro _ ⟨part, mem, e, inPart, rfl⟩
    exact places part mem e inPart
  have norm : (total parts fun part => times (magnitude part.1) part.2.norm) = parts.flatten.norm := by
    simp only [times_apply, Sparse.norm, taxicab_apply]
    exact (total_flatten parts _ magnitude (by simp [Int.natAbs_mul])).symm
  have dense : Sparse.dot ((List.range size).map fun j => (j, parts.flatten.entry j)) u = parts.flatten.dot u := by
    rw [Sparse.dot, sum_map, sum_congr (g := fun k => u k * parts.flatten.dot (unit k))
      (by simp only [Sparse.ofInt_entry]; grind),
      (Sparse.dot_linear _).expand List.nodup_range]
    exact sum_congr fun e mem => by simp [restrict, places e mem]
  rw [← dot_flatten, combine]
  split
  · exact Sparse.dot_merge ..
  split
  · rw [mergeInArray_eq, dense]
  simp only [norm]
  split
  · rfl
  next half eq =>
    have := Nat.lt_log2_self (n := parts.flatten.norm.toNat)
    have := Nat.pow_le_pow_right (n := 2) (by omega)
      (show parts.flatten.norm.toNat.log2 + 1 + 1 ≤ 64 * (parts.flatten.norm.toNat.log2 / 64 + 2) by omega)
    rw [eq, Nat.pow_succ] at this
    rw [mergePacked_eq places (by omega), dense]

end Parts
end UsoExact
