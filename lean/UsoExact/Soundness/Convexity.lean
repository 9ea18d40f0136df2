import UsoExact.Soundness.Combination
import UsoExact.Soundness.Expansion
import UsoExact.Theory.Dominance
import UsoExact.Checker.Convexity
/-! A witness that passes shows that Q is positive semidefinite. -/
namespace UsoExact.Matrix
open Classical Problem
variable {K : Type} [OrderedField K] {a : Matrix} {p : Problem} {dropped : Nat} {inKernel : Bool}

def kept (p : Problem) (dropped : Nat) : List Nat := (List.range p.columns).filter (isKept p.columns dropped)

theorem mem_kept {k : Nat} : k ∈ kept p dropped ↔ isKept p.columns dropped k := by
  simp +contextual [kept, isKept]

theorem lt_of_isKept {columns k : Nat} (h : isKept columns dropped k) : k < columns := by simp_all [isKept]

theorem kept_distinct : (kept p dropped).Nodup := List.nodup_range.filter _

theorem mem_keptRow {k : Nat} {e : Nat × Int} (mem : e ∈ a.keptRow p.columns dropped k) :
    isKept p.columns dropped e.1 := by
  simp_all [keptRow]

def ConvexOn (p : Problem) (K : Type) [OrderedField K] (dropped : Nat) : Prop :=
  ∀ x : Vec K, ZeroOutside (kept p dropped) x → 0 ≤ p.Q x x

theorem sum_factorParts (factor : List (Nat × Sparse)) (size k : Nat) (u : Vec K) :
    (sum ((Table.of size (a.factorParts factor)).get k) fun part => ofInt part.1 * part.2.dot u) =
      -ofInt a.den * sum factor fun l => ofInt l.1 * l.2.dot (unit k) * l.2.dot u := by
  rw [Table.sum_get]
  induction factor with
  | nil => simp only [factorParts, fold_nil, sum_nil]; grind
  | cons l factor ih =>
    have one (multiple : Int) (v : Sparse) rest :
        (sum (fold (fun e => List.cons (e.1, times multiple e.2, l.2)) rest v)
          fun item => unit k item.1 * (ofInt item.2.1 * item.2.2.dot u)) =
        ofInt multiple * v.dot (unit k) * l.2.dot u +
          sum rest fun item => unit k item.1 * (ofInt item.2.1 * item.2.2.dot u) := by
      induction v with
      | nil => rw [fold_nil, show Sparse.dot [] (unit k) = (0 : K) from rfl]; grind
      | cons e v ih =>
        rw [fold_cons, sum_cons, ih, show Sparse.dot (e :: v) (unit k) = ofInt e.2 * unit k e.1 +
          Sparse.dot v (unit k) from rfl]
        simp only [times_apply, ofInt_mul]
        grind
    refine (one _ l.2 (a.factorParts factor)).trans ?_
    simp only [ih, sum_cons, ofInt_neg, Int.natCast_mul, ofInt_mul]
    grind

theorem mem_factorParts {factor : List (Nat × Sparse)} {item : Nat × Int × Sparse} (mem : item ∈ a.factorParts factor) :
    ∃ l ∈ factor, item.2.2 = l.2 := by
  induction factor with
  | nil => cases mem
  | cons l factor ih =>
    have one (multiple : Int) (v : Sparse) rest :
        item ∈ fold (fun e => List.cons (e.1, times multiple e.2, l.2)) rest v → item.2.2 = l.2 ∨ item ∈ rest := by
      induction v <;> grind [fold_nil, fold_cons]
    have := one _ l.2 (a.factorParts factor) mem
    grind

variable (h : a.Is p K) (valid : p.Valid)
include h valid

theorem Is.keptRow {k : Nat} (column : k < p.columns) {u : Vec K} (outside : ZeroOutside (kept p dropped) u) :
    (a.keptRow p.columns dropped k).dot u = ofInt a.den * p.Q (unit k) u := by
  have row := h.row k u
  rw [valid.M_column column, valid.A_zero_left fun j mem => outside j (by grind [kept])] at row
  rw [Matrix.keptRow, select_apply, Sparse.dot, sum_filter]
  refine .trans (sum_congr fun e _ => ?_) (row.trans (by grind))
  split
  · rfl
  · rw [outside e.1 (by rwa [mem_kept])]; grind

theorem Is.drop {drop : Nat} {v : Sparse} (accepted : a.isKernelVector p.columns inKernel dropped drop v)
    (rest : ConvexOn p K (dropped ||| 1 <<< drop)) : ConvexOn p K dropped := fun x outside => by
  simp only [isKernelVector, Bool.and_eq_true, every_apply, bne_iff_ne, beq_iff_eq, each_apply] at accepted
  obtain ⟨⟨inKept, nonzero⟩, zero⟩ := accepted
  let d : Vec K := fun k => v.dot (unit k)
  have dOutside : ZeroOutside (kept p dropped) d := fun k notKept => sum_zero fun e mem =>
    mul_eq_zero.mpr (.inr (by have := inKept e mem; grind [unit, mem_kept]))
  have flat u (outside : ZeroOutside (kept p dropped) u) : p.Q d u = 0 := by
    have combined := Parts.dot_combine (size := p.columns)
      (parts := v.map fun e => (e.2, a.keptRow p.columns dropped e.1))
      (by simp only [List.mem_map]; rintro _ ⟨_, _, rfl⟩ e mem; exact lt_of_isKept (mem_keptRow mem)) inKernel u
    rw [Sparse.dot, sum_zero fun e mem => by rw [zero e mem, ofInt_zero]; grind, sum_map,
      sum_congr (g := fun e => ofInt a.den * (ofInt e.2 * p.Q (unit e.1) u)) fun e mem => by
        rw [h.keptRow valid (lt_of_isKept (inKept e mem)) outside]; grind, sum_mul] at combined
    have expand (v : Sparse) : p.Q (fun k => v.dot (unit k)) u = sum v fun e => ofInt e.2 * p.Q (unit e.1) u := by
      induction v with
      | nil => exact (Q_left u).zero fun _ => rfl
      | cons e v ih =>
        refine (Q_left u (ofInt e.2) (unit e.1) 1 (fun k => Sparse.dot v (unit k)) fun k => ?_).trans
          (by grind [sum_cons])
        simp only [Sparse.dot, sum_cons, unit]
        grind
    exact (expand v).trans ((mul_eq_zero.mp combined.symm).resolve_left (by have := h.pos; grind))
  have : d drop ≠ 0 := by simpa only [d, ← Sparse.ofInt_entry, ne_eq, (ofInt_sign _).2.2] using nonzero
  have square := Q_square (p := p) (-(x drop / d drop)) d 1 x fun _ => rfl
  have := rest (fun k => -(x drop / d drop) * d k + 1 * x k) fun k notKept => by
    by_cases same : k = drop
    · subst same; grind
    · have : k ∉ kept p dropped := by simp_all [mem_kept, isKept, Nat.one_shiftLeft, Ne.symm same]
      simp only [outside k this, dOutside k this]
      grind
  rw [square, flat d dOutside, flat x outside] at this
  grind

theorem Is.dominant {witness : Convexity} (accepted : a.remainderIsDominant p.columns witness dropped) :
    ConvexOn p K dropped := fun x outside => by
  unfold remainderIsDominant at accepted
  extract_lets scales scale factors at accepted
  clear_value scale
  simp only [Bool.and_eq_true, every_apply, Sparse.isDominantAt, decide_eq_true_eq, each_apply] at accepted
  obtain ⟨inKept, rows⟩ := accepted
  let s : Vec K := fun j => ofInt (scale j)
  let row k := Parts.combine p.columns witness.inKernel
    ((scale k, (a.keptRow p.columns dropped k).map fun e => (e.1, times e.2 (scale e.1))) :: factors.get k)
  have product k (mem : k ∈ kept p dropped) u (outside : ZeroOutside (kept p dropped) u) : (row k).dot u = ofInt a.den *
      (s k * p.Q (unit k) (fun j => s j * u j) -
        sum witness.factor fun l => ofInt l.1 * l.2.dot (unit k) * l.2.dot u) := by
    have scaled : Sparse.dot ((a.keptRow p.columns dropped k).map fun e => (e.1, times e.2 (scale e.1))) u =
        (a.keptRow p.columns dropped k).dot fun j => s j * u j := by
      simp only [Sparse.dot, sum_map, times_apply, ofInt_mul]
      exact sum_congr (by grind)
    rw [Parts.dot_combine, sum_cons, sum_factorParts, scaled,
      h.keptRow valid (lt_of_isKept (mem_kept.mp mem)) fun j notKept => by rw [outside j notKept]; grind]
    · grind
    · rintro part (_ | ⟨_, mem⟩) e inPart
      · obtain ⟨e, mem, rfl⟩ := List.mem_map.mp inPart
        exact lt_of_isKept (mem_keptRow (e := e) mem)
      · obtain ⟨l, mem, eq⟩ := mem_factorParts (Table.mem_get.mp mem)
        exact lt_of_isKept (inKept l mem e (eq ▸ inPart))
  have unitOutside j (mem : j ∈ kept p dropped) : ZeroOutside (kept p dropped) (unit j : Vec K) := by
    grind [ZeroOutside, unit]
  have scaledUnit i j : p.Q (unit i) (fun k => s k * unit j k) = s j * p.Q (unit i) (unit j) :=
    (Q_right _ (s j) (unit j) 0 (unit j) (by grind [unit])).trans (by grind)
  let u : Vec K := fun j => x j / s j
  have uOutside : ZeroOutside (kept p dropped) u := fun j notKept => by simp only [u, outside j notKept]; grind
  have unscaled : (fun j => s j * u j) = x := funext fun j => by
    by_cases mem : j ∈ kept p dropped
    · have : 0 < s j := ofInt_pos (rows j mem).1
      grind
    · rw [uOutside j mem, outside j mem]; grind
  have semidefinite := semidefinite_of_dominant (r := fun i j => (row i).dot (unit j : Vec K))
    (kept_distinct (p := p) (dropped := dropped))
    (fun i hi j hj => by
      rw [product i hi _ (unitOutside j hj), product j hj _ (unitOutside i hi), scaledUnit, scaledUnit, Q_comm,
        sum_congr (g := fun l => ofInt l.1 * l.2.dot (unit j) * l.2.dot (unit i)) (by grind)]
      grind)
    (fun i mem sign small => by
      rw [(Sparse.dot_linear _).expand kept_distinct, ← Sparse.ofInt_entry]
      have := (row i).dot_le_norm (sign := restrict (kept p dropped) sign) (by grind [restrict])
      have dominant : (ofInt (row i).norm : K) ≤ ofInt (2 * (row i).entry i) := ofInt_le (rows i mem).2
      rw [ofInt_mul, ofInt_two] at dominant
      grind) u
  rw [sum_congr (g := fun i => ofInt a.den * (x i * p.Q (unit i) x +
      -1 * sum witness.factor fun l => ofInt l.1 * l.2.dot u * (u i * l.2.dot (unit i)))) fun i mem => by
    rw [(Sparse.dot_linear _).expand kept_distinct, uOutside.restrict_eq, product i mem u uOutside, unscaled,
      ← congrFun unscaled i, sum_congr (f := fun l : Nat × Sparse => ofInt l.1 * l.2.dot u * (u i * l.2.dot (unit i)))
        (g := fun l => u i * (ofInt l.1 * l.2.dot (unit i) * l.2.dot u)) (by grind), sum_mul]
    grind, sum_mul, sum_add, sum_mul, (Q_left x).expand kept_distinct, outside.restrict_eq, sum_comm] at semidefinite
  simp only [sum_mul, (Sparse.dot_linear _).expand kept_distinct, uOutside.restrict_eq] at semidefinite
  have squares : 0 ≤ sum witness.factor fun l => ofInt l.1 * l.2.dot u * l.2.dot u := sum_nonneg fun l _ => by
    have := mul_nonneg (ofInt_zero (K := K) ▸ ofInt_le (Int.natCast_nonneg l.1)) (mul_self_nonneg (l.2.dot u))
    grind
  have := sameSign_mul h.pos (p.Q x x + -1 * sum witness.factor fun l => ofInt l.1 * l.2.dot u * l.2.dot u)
  grind [SameSign]

theorem Is.convex {kernel : List (Nat × Sparse)} {witness : Convexity}
    (drops : a.dropAll p.columns inKernel kernel 0 = some dropped)
    (accepted : a.remainderIsDominant p.columns witness dropped) : p.Convex K := fun x => by
  have all start (drops : a.dropAll p.columns inKernel kernel start = some dropped) : ConvexOn p K start := by
    clear ‹a.dropAll p.columns inKernel kernel 0 = some dropped›
    induction kernel generalizing start with
    | nil => exact Option.some.inj drops ▸ h.dominant valid accepted
    | cons v kernel ih =>
      rw [dropAll] at drops
      split at drops
      next isKernel => exact h.drop valid isKernel (ih _ drops)
      next => cases drops
  have same : ∀ k < p.columns, x k = restrict (kept p 0) x k := by simp +contextual [restrict, mem_kept, isKept]
  rw [valid.Q_congr same, Q_comm, valid.Q_congr same]
  exact all 0 drops _ (by grind [ZeroOutside, restrict])

end UsoExact.Matrix
