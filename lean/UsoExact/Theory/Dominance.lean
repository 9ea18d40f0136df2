import UsoExact.Theory.Linear
/-! A symmetric matrix that is diagonally dominant is positive semidefinite. -/
namespace UsoExact
open Classical
variable {K : Type} [OrderedField K]

/-- A row's norm is its largest product with a vector of signs. -/
theorem semidefinite_of_dominant {places : List Nat} (distinct : places.Nodup) {r : Nat → Nat → K}
    (symmetric : ∀ i ∈ places, ∀ j ∈ places, r i j = r j i)
    (dominant : ∀ i ∈ places, ∀ sign : Vec K, (∀ j, -1 ≤ sign j ∧ sign j ≤ 1) →
      (sum places fun j => sign j * r i j) ≤ 2 * r i i)
    (x : Vec K) : 0 ≤ sum places fun i => x i * sum places fun j => x j * r i j := by
  let sign i j : K := if 0 ≤ r i j then 1 else -1
  -- With its mirror image, each term is a square times |r i j|.
  let term i j := x i * (x j * r i j) + x i * x i * (sign i j * r i j) - if j = i then 2 * x i * x i * r i i else 0
  have mirrored : 0 ≤ sum places fun i => sum places fun j => term i j + term j i :=
    sum_nonneg fun i hi => sum_nonneg fun j hj => by
      simp only [term, sign, symmetric j hj i hi]
      by_cases nonneg : 0 ≤ r i j
      · have := mul_nonneg nonneg (mul_self_nonneg (x i + x j))
        by_cases same : j = i
        · subst same; simp only [nonneg, ↓reduceIte]; grind
        · simp only [nonneg, same, Ne.symm same, ↓reduceIte]; grind
      · have := mul_nonneg (a := -r i j) (by grind) (mul_self_nonneg (x i - x j))
        have := mul_nonneg (a := -r i j) (by grind) (mul_self_nonneg (x i))
        by_cases same : j = i
        · subst same; simp only [nonneg, ↓reduceIte]; grind
        · simp only [nonneg, same, Ne.symm same, ↓reduceIte]; grind
  simp only [sum_add] at mirrored
  rw [sum_comm places places fun i j => term j i] at mirrored
  have : (sum places fun i => sum places fun j => term i j) ≤
      sum places fun i => x i * sum places fun j => x j * r i j :=
    sum_le fun i mem => by
      have diagonal := sum_single distinct i fun _ => 2 * x i * x i * r i i
      have : (sum places fun j => term i j) = x i * (sum places fun j => x j * r i j) +
          x i * x i * (sum places fun j => sign i j * r i j) -
          sum places fun j => if j = i then 2 * x i * x i * r i i else 0 := by
        simp only [term]
        termwise places
      have := mul_nonneg (b := 2 * r i i - sum places fun j => sign i j * r i j) (mul_self_nonneg (x i))
        (by have := dominant i mem (sign i) (by grind); grind)
      grind
  grind

end UsoExact
