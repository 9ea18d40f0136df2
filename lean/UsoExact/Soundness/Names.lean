import UsoExact.Soundness.Tables
import UsoExact.Theory.System
/-! The numbering pairs the names of a model with the places of its problem. -/
namespace UsoExact
variable {K : Type} [OrderedField K] {α : Type}

theorem key_injective {a b : String} (h : key a = key b) : a = b := by
  let number : List UInt8 → Nat := fold (fun byte rest => rest * 256 + byte.toNat) 1
  have pos l : 0 < number l := by induction l <;> simp only [number, fold_nil, fold_cons] at * <;> omega
  have injective (l m : List UInt8) (h : number l = number m) : l = m := by
    induction l generalizing m with
    | nil => cases m with
      | nil => rfl
      | cons b m => have := pos m; simp only [number, fold_nil, fold_cons] at *; omega
    | cons a l ih => cases m with
      | nil => have := pos l; simp only [number, fold_nil, fold_cons] at *; omega
      | cons b m =>
        have := a.toNat_lt
        have := b.toNat_lt
        have h : number l * 256 + a.toNat = number m * 256 + b.toNat := h
        rw [ih m (by omega), UInt8.toNat_inj.mp (show a.toNat = b.toNat by omega)]
  refine String.toByteArray_inj.mp (ByteArray.ext (Array.toList_inj.mp (injective _ _ ?_)))
  have high name : key name / 2 ^ 32 = number name.toByteArray.data.toList :=
    (show ∀ n hash, hash < 2 ^ 32 → (n * 2 ^ 32 + hash) / 2 ^ 32 = n by omega) _ _
      (Nat.lt_trans (Nat.mod_lt _ (by decide)) (by decide))
  rw [← high, ← high, h]

theorem Names.mem_of_has {names : List String} {first : Nat} {name : String} (h : (Names.of names first).has name) :
    name ∈ names := by
  simp only [has, Names.of, Bool.not_eq_true', Table.has_key, each_apply, List.mem_map] at h
  obtain ⟨_, ⟨other, k⟩, mem, eq⟩ := h
  exact key_injective (Prod.mk.inj eq).1 ▸ List.fst_mem_of_mem_zipIdx mem

section
variable {l : List α} {index : α → Nat} (distinct : (l.map index).Nodup)
include distinct

theorem index_injective {a b : α} (ha : a ∈ l) (hb : b ∈ l) (h : index a = index b) : a = b := by
  induction l <;> grind

theorem sum_index {a : α} (mem : a ∈ l) (f : α → K) : (sum l fun b => unit (index a) (index b) * f b) = f a := by
  induction l with
  | nil => cases mem
  | cons b l ih =>
    rw [List.map_cons, List.nodup_cons] at distinct
    rw [sum_cons]
    cases mem with
    | head => rw [sum_zero (by grind [unit])]; grind [unit]
    | tail _ mem =>
      have : index b ≠ index a := fun eq => distinct.1 (eq ▸ List.mem_map_of_mem mem)
      rw [ih distinct.2 mem]
      grind [unit]

theorem exists_vector (x : α → K) : ∃ z : Vec K, ∀ a ∈ l, z (index a) = x a :=
  ⟨fun k => sum l fun b => unit k (index b) * x b, fun _ mem => sum_index distinct mem x⟩

end

namespace Model
variable (m : Model)

def column (name : String) : Nat := m.numbering.column.index name
def row (name : String) : Nat := m.numbering.row.index name
def problem : Problem := m.numbering.problem m

structure Fits : Prop where
  columns : m.columnNames.map m.column = m.problem.xs
  rows : m.rowNames.map m.row = m.problem.ys
  coefficients : ∀ r ∈ m.rows, ∀ e ∈ r.coefficients, e.1 ∈ m.columnNames
  products : ∀ e ∈ m.products, e.1.1 ∈ m.columnNames ∧ e.1.2 ∈ m.columnNames

variable {m}

theorem fits (h : m.numbering.fitsModel m) : m.Fits := by
  simp only [Numbering.fitsModel, Bool.and_eq_true, beq_iff_eq, every_apply, each_apply] at h
  obtain ⟨⟨⟨columns, rows⟩, coefficients⟩, products⟩ := h
  exact ⟨columns, rows.trans (by simp [problem, Numbering.problem, Problem.ys]),
    fun r hr e he => Names.mem_of_has (coefficients r hr e he),
    fun e mem => ⟨Names.mem_of_has (products e mem).1, Names.mem_of_has (products e mem).2⟩⟩

theorem products_eq : m.problem.products = m.products.map fun e => (m.column e.1.1, m.column e.1.2, m.signed e.2) :=
  each_apply ..

theorem coefficients_eq : m.problem.coefficients =
    m.rows.flatMap fun r => r.coefficients.map fun e => (m.row r.name, m.column e.1, e.2) := by
  simp only [← each_apply]
  rfl

theorem column_mem {c : Column} (mem : c ∈ m.columns) : c.name ∈ m.columnNames := List.mem_map_of_mem mem
theorem row_mem {r : Row} (mem : r ∈ m.rows) : r.name ∈ m.rowNames := List.mem_map_of_mem mem

namespace Fits
variable (fits : m.Fits) {name : String}
include fits

theorem distinct_columns : (m.columnNames.map m.column).Nodup := fits.columns ▸ List.nodup_range
theorem distinct_rows : (m.rowNames.map m.row).Nodup := fits.rows ▸ List.nodup_range'

theorem column_lt (mem : name ∈ m.columnNames) : m.column name < m.problem.columns :=
  Problem.mem_xs.mp (fits.columns ▸ List.mem_map_of_mem mem)

theorem row_lt (mem : name ∈ m.rowNames) : m.problem.columns ≤ m.row name ∧ m.row name < m.problem.size :=
  Problem.mem_ys.mp (fits.rows ▸ List.mem_map_of_mem mem)

theorem forall_columns {P : Nat → Prop} : (∀ k < m.problem.columns, P k) ↔ ∀ c ∈ m.columns, P (m.column c.name) := by
  simp only [← Problem.mem_xs, ← fits.columns, columnNames, List.forall_mem_map]

theorem forall_rows {P : Nat → Prop} : (∀ k ∈ m.problem.ys, P k) ↔ ∀ r ∈ m.rows, P (m.row r.name) := by
  simp only [← fits.rows, rowNames, List.forall_mem_map]

theorem forall_places {P : Nat → Prop} :
    (∀ k < m.problem.size, P k) ↔ (∀ c ∈ m.columns, P (m.column c.name)) ∧ ∀ r ∈ m.rows, P (m.row r.name) := by
  have : m.problem.columns ≤ m.problem.size := Nat.le_add_right ..
  rw [← fits.forall_columns, ← fits.forall_rows]
  grind

theorem entries : (∀ c ∈ m.columns,
      m.problem.bounds (m.column c.name) = c.toBounds ∧ m.problem.cost (m.column c.name) = m.signed c.cost) ∧
    ∀ r ∈ m.rows, m.problem.bounds (m.row r.name) = r.toBounds ∧ m.problem.cost (m.row r.name) = 0 := by
  let items : List (Nat × Bounds × Rat) := (m.columns.map fun c => (m.column c.name, c.toBounds, m.signed c.cost)) ++
    m.rows.map fun r => (m.row r.name, r.toBounds, 0)
  have distinct : (items.map (·.1)).Nodup := by
    have : items.map (·.1) = m.columnNames.map m.column ++ m.rowNames.map m.row := by
      simp [items, columnNames, rowNames, Function.comp_def]
    rw [this, List.nodup_append]
    exact ⟨fits.distinct_columns, fits.distinct_rows, by rw [fits.columns, fits.rows]; grind⟩
  have found k entry (mem : (k, entry) ∈ items) : m.problem.bounds k = entry.1 ∧ m.problem.cost k = entry.2 := by
    have : (((Table.of m.problem.size items).get k).headD ({}, 0)) = entry := by
      have inGet := (Table.mem_get (size := m.problem.size)).mpr mem
      cases get : (Table.of m.problem.size items).get k with
      | nil => simp [get] at inGet
      | cons first _ =>
        have : (k, first) ∈ items := Table.mem_get.mp (get ▸ List.mem_cons_self)
        exact (Prod.mk.inj (index_injective distinct this mem rfl)).2
    simp only [← this, items, ← each_apply]
    exact ⟨rfl, rfl⟩
  exact ⟨fun c mem => found _ (_, _) (List.mem_append_left _ (List.mem_map.mpr ⟨c, mem, rfl⟩)),
    fun r mem => found _ (_, _) (List.mem_append_right _ (List.mem_map.mpr ⟨r, mem, rfl⟩))⟩

theorem valid : m.problem.Valid where
  le := Nat.le_add_right ..
  products := by
    simp only [products_eq, List.forall_mem_map]
    exact fun e mem => ⟨fits.column_lt (fits.products e mem).1, fits.column_lt (fits.products e mem).2⟩
  coefficients := by
    simp only [coefficients_eq, List.forall_mem_flatMap, List.forall_mem_map]
    exact fun r hr e he =>
      ⟨(fits.row_lt (row_mem hr)).1, (fits.row_lt (row_mem hr)).2, fits.column_lt (fits.coefficients r hr e he)⟩
  cost k row lt := (fits.forall_rows (P := (m.problem.cost · = 0))).mpr (fun r mem => (fits.entries.2 r mem).2) k
    (by grind)

end Fits
end Model
end UsoExact
