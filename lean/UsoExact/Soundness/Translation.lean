import UsoExact.Soundness.Names
import UsoExact.Soundness.Expansion
/-! Each notion of the statement is that of the numbered problem. -/
namespace UsoExact.Model
variable {K : Type} [OrderedField K] {m : Model} {x y : String → K} {z : Vec K}

def OnColumns {K : Type} (m : Model) (x : String → K) (z : Vec K) : Prop :=
  ∀ name ∈ m.columnNames, z (m.column name) = x name
def OnRows {K : Type} (m : Model) (y : String → K) (z : Vec K) : Prop := ∀ name ∈ m.rowNames, z (m.row name) = y name

theorem onColumns {K : Type} (z : Vec K) : m.OnColumns (fun name => z (m.column name)) z := fun _ _ => rfl
theorem onRows {K : Type} (z : Vec K) : m.OnRows (fun name => z (m.row name)) z := fun _ _ => rfl

theorem ofRat_signed (q : Rat) : (ofRat (m.signed q) : K) = (if m.maximize then -1 else 1) * ofRat q := by
  cases h : m.maximize <;> simp [signed, h] <;> grind

namespace Fits
variable (fits : m.Fits)
include fits

theorem join (x y : String → K) : ∃ z, m.OnColumns x z ∧ m.OnRows y z := by
  obtain ⟨u, hu⟩ := exists_vector fits.distinct_columns x
  obtain ⟨v, hv⟩ := exists_vector fits.distinct_rows y
  exact ⟨m.problem.mix u v, fun name mem => by simp [Problem.mix, fits.column_lt mem, hu name mem],
    fun name mem => by simp [Problem.mix, Nat.not_lt.mpr (fits.row_lt mem).1, hv name mem]⟩

theorem sum_columns (f : Vec K) : sum m.problem.xs f = sum m.columnNames fun name => f (m.column name) := by
  rw [← fits.columns, sum_map]

theorem sum_rows (f : Vec K) : sum m.problem.ys f = sum m.rowNames fun name => f (m.row name) := by
  rw [← fits.rows, sum_map]

theorem A_eq (hx : m.OnColumns x z) (u : Vec K) :
    m.problem.A u z = sum m.rows fun r => u (m.row r.name) * r.value x := by
  simp only [Problem.A, form, coefficients_eq, sum_flatMap, sum_map, Row.value, ← sum_mul]
  exact sum_congr fun r hr => sum_congr fun e he => by rw [hx _ (fits.coefficients r hr e he)]; grind

theorem M_row (hx : m.OnColumns x z) {r : Row} (mem : r ∈ m.rows) : m.problem.M z (m.row r.name) = r.value x := by
  rw [fits.valid.M_row (fits.row_lt (row_mem mem)).1, fits.A_eq hx]
  exact sum_index (index := fun r : Row => m.row r.name)
    (by simpa [rowNames, Function.comp_def] using fits.distinct_rows) mem _

theorem cost_eq (hx : m.OnColumns x z) : m.cost x = ofRat (m.signed m.constant) + m.problem.loss m.problem.c z := by
  let sense : K := if m.maximize then -1 else 1
  have linear : (sum m.problem.xs fun k => m.problem.c k * z k) =
      sense * sum m.columns fun c => ofRat c.cost * x c.name := by
    rw [fits.sum_columns, columnNames, sum_map, ← sum_mul]
    exact sum_congr fun c mem => by rw [Problem.c, (fits.entries.1 c mem).2, hx _ (column_mem mem), ofRat_signed]; grind
  have quadratic : form m.problem.products z z = sense * sum m.products fun e => ofRat e.2 * x e.1.1 * x e.1.2 := by
    rw [form, products_eq, sum_map, ← sum_mul]
    exact sum_congr fun e mem => by
      simp only [hx _ (fits.products e mem).1, hx _ (fits.products e mem).2, ofRat_signed]; grind
  rw [Problem.loss, Problem.Q, linear, quadratic, ofRat_signed, cost, objective]
  cases h : m.maximize <;> simp only [sense, h, ↓reduceIte, Bool.false_eq_true] <;> grind

theorem changed_cost {change : String → K} {d : Vec K} (hx : m.OnColumns x z) (hd : m.OnColumns change d) :
    m.cost x + dot m.columnNames change x =
      ofRat (m.signed m.constant) + m.problem.loss (fun k => d k + m.problem.c k) z := by
  have : dot m.columnNames change x = sum m.problem.xs fun k => d k * z k := by
    rw [fits.sum_columns]
    exact sum_congr fun name mem => by rw [hx name mem, hd name mem]
  have split : (sum m.problem.xs fun k => (d k + m.problem.c k) * z k) =
    (sum m.problem.xs fun k => d k * z k) + sum m.problem.xs fun k => m.problem.c k * z k := by termwise m.problem.xs
  rw [fits.cost_eq hx, this, Problem.loss, Problem.loss, split]
  grind

theorem feasibleAfter {shift : String → K} {s : Vec K} (hx : m.OnColumns x z) (hs : m.OnRows shift s) :
    m.FeasibleAfter shift x ↔ m.problem.FeasibleAfter s z := by
  rw [Problem.FeasibleAfter, fits.forall_places]
  refine and_congr (forall₂_congr fun c mem => ?_) (forall₂_congr fun r mem => ?_)
  · simp only [Problem.mix, fits.column_lt (column_mem mem), ↓reduceIte, (fits.entries.1 c mem).1,
      hx _ (column_mem mem)]
  · simp only [Problem.mix, Nat.not_lt.mpr (fits.row_lt (row_mem mem)).1, ↓reduceIte, (fits.entries.2 r mem).1,
      fits.M_row hx mem, hs _ (row_mem mem)]

theorem feasible (hx : m.OnColumns x z) : m.Feasible x ↔ m.problem.Feasible z := fits.feasibleAfter hx fun _ _ => rfl

theorem optimal (hx : m.OnColumns x z) : m.Optimal x ↔ m.problem.Optimal z := by
  refine and_congr (fits.feasible hx) ⟨fun h u feasible => ?_, fun h u feasible => ?_⟩
  · have := h _ ((fits.feasible (onColumns u)).mpr feasible)
    rw [fits.cost_eq hx, fits.cost_eq (onColumns u)] at this
    grind
  · obtain ⟨v, hv, _⟩ := fits.join u u
    have := h v ((fits.feasible hv).mp feasible)
    rw [fits.cost_eq hx, fits.cost_eq hv]
    grind

theorem reducedCost_eq (hx : m.OnColumns x z) (hy : m.OnRows y z) {name : String} (mem : name ∈ m.columnNames) :
    m.reducedCost x y name = m.problem.M z (m.column name) + m.problem.c (m.column name) := by
  have hu : m.OnColumns (point K [name ↦ 1]) (unit (m.column name)) := fun other h => by
    have := index_injective fits.distinct_columns h mem
    simp only [point, sum_cons, sum_nil, ofRat_one, unit]
    grind
  have moved (step : K) {u : String → K} (h : ∀ other, u other = x other + step * point K [name ↦ 1] other) :
      m.cost u = m.cost x + step * (m.problem.c (m.column name) + m.problem.Q (unit (m.column name)) z) +
        step * step * m.problem.Q (unit (m.column name)) (unit (m.column name)) / 2 := by
    have single := sum_single (l := m.problem.xs) List.nodup_range (m.column name) (m.problem.c (K := K))
    rw [if_pos (Problem.mem_xs.mpr (fits.column_lt mem))] at single
    rw [fits.cost_eq (z := fun k => step * unit (m.column name) k + 1 * z k) (x := u)
      (fun other mem => by simp only [h, hx other mem, hu other mem]; grind),
      fits.cost_eq hx, Problem.loss, Problem.loss,
      Problem.Q_square step _ 1 z fun _ => rfl,
      sum_congr (g := fun k => step * (if k = m.column name then m.problem.c k else 0) + m.problem.c k * z k)
        (by grind [unit]),
      sum_add, sum_mul, single]
    grind
  rw [fits.valid.M_column (fits.column_lt mem), fits.A_eq hu,
    sum_congr (g := fun r => y r.name * r.value (point K [name ↦ 1])) fun r mem => by rw [hy _ (row_mem mem)]]
  simp only [reducedCost]
  rw [moved 1 (by grind), moved (-1) (u := fun other => x other - point K [name ↦ 1] other) (by grind)]
  grind

omit [OrderedField K] in
theorem column_value (hx : m.OnColumns x z) (w : Vec K) {c : Column} (mem : c ∈ m.columns) :
    m.problem.mix z w (m.column c.name) = x c.name := by
  simp only [Problem.mix, fits.column_lt (column_mem mem), ↓reduceIte, hx _ (column_mem mem)]

theorem row_value (hx : m.OnColumns x z) (hy : m.OnRows y z) (ε : K) {r : Row} (mem : r ∈ m.rows) :
    m.problem.mix z (m.problem.w ε z) (m.row r.name) = r.value x + ε * y r.name := by
  simp only [Problem.mix, Nat.not_lt.mpr (fits.row_lt (row_mem mem)).1, ↓reduceIte, Problem.w, Problem.c,
    (fits.entries.2 r mem).2, fits.M_row hx mem, hy _ (row_mem mem), ofRat_zero]
  grind

theorem solves (hx : m.OnColumns x z) (hy : m.OnRows y z) (ε : K) : m.Solves ε x y ↔ m.problem.Solves ε z := by
  rw [Problem.Solves, Problem.Complementary, fits.forall_places]
  refine and_congr (forall₂_congr fun c mem => ?_) (forall₂_congr fun r mem => ?_)
  · rw [fits.column_value hx _ mem, (fits.entries.1 c mem).1, fits.reducedCost_eq hx hy (column_mem mem)]
    simp only [Problem.mix, fits.column_lt (column_mem mem), ↓reduceIte, Problem.w, hx _ (column_mem mem)]
    exact iff_of_eq (congrArg _ (by grind))
  · rw [fits.row_value hx hy ε mem, (fits.entries.2 r mem).1]
    simp only [Problem.mix, Nat.not_lt.mpr (fits.row_lt (row_mem mem)).1, ↓reduceIte, hy _ (row_mem mem)]

theorem term {t : Term} (h : m.numbering.fitsTerm t) :
    m.OnColumns (point K t.x) (vectorOf (m.numbering.term t)) ∧
        m.OnRows (point K t.y) (vectorOf (m.numbering.term t)) := by
  simp only [Numbering.fitsTerm, Bool.and_eq_true, every_apply] at h
  have inColumns e (mem : e ∈ t.x) : e.1 ∈ m.columnNames := Names.mem_of_has (h.1 e mem)
  have inRows e (mem : e ∈ t.y) : e.1 ∈ m.rowNames := Names.mem_of_has (h.2 e mem)
  have parts k : (vectorOf (m.numbering.term t) k : K) = (sum t.x fun e => unit k (m.column e.1) * ofRat e.2) +
      sum t.y fun e => unit k (m.row e.1) * ofRat e.2 := by
    simp only [vectorOf, Numbering.term, each_apply, sum_append, sum_map, column, row]
  refine ⟨fun name mem => ?_, fun name mem => ?_⟩
  · rw [parts, sum_zero (l := t.y) fun e he => by
      have := fits.row_lt (inRows e he); have := fits.column_lt mem; grind [unit]]
    refine (Lean.Grind.Semiring.add_zero _).trans (sum_congr fun e he => ?_)
    have := index_injective fits.distinct_columns (inColumns e he) mem
    grind [unit]
  · rw [parts, sum_zero (l := t.x) fun e he => by
      have := fits.column_lt (inColumns e he); have := fits.row_lt mem; grind [unit]]
    refine (Lean.Grind.AddCommMonoid.zero_add _).trans (sum_congr fun e he => ?_)
    have := index_injective fits.distinct_rows (inRows e he) mem
    grind [unit]

end Fits
end UsoExact.Model
