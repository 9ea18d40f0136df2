import UsoExact.Statement
import UsoExact.Checker.Table
/-! A model as a minimisation, with numbers in place of names: first the columns, then the rows. -/
namespace UsoExact

/-- A sparse matrix. Values at the same place add up. -/
abbrev Triplets := List (Nat × Nat × Rat)

inductive Side | lower | upper

def Side.all : List Side := [.lower, .upper]

/-- The sign of value − bound inside the bounds, and of a multiplier that holds the value at this side. -/
def Side.inward : Side → Int
  | .lower => 1
  | .upper => -1

def Bounds.side (b : Bounds) : Side → Option Rat
  | .lower => b.lower
  | .upper => b.upper

structure Problem where
  columns : Nat
  size : Nat
  bounds : Nat → Bounds
  cost : Nat → Rat
  products : Triplets
  coefficients : Triplets

/-- The places of x, of y, and of z = (x, y). -/
def Problem.xs (p : Problem) : List Nat := List.range p.columns
def Problem.ys (p : Problem) : List Nat := List.range' p.columns (p.size - p.columns)
def Problem.zs (p : Problem) : List Nat := List.range p.size

/-- M = [[Q, −Aᵀ], [A, 0]], where Q is the sum of the products' matrix and its transpose. -/
def Problem.matrix (p : Problem) : Triplets :=
  fold (fun (i, j, q) rest => (i, j, q) :: (j, i, q) :: rest)
    (fold (fun (i, j, a) rest => (i, j, a) :: (j, i, -a) :: rest) [] p.coefficients) p.products

def key (name : String) : Nat :=
  spread (fold (fun byte rest => rest * 256 + byte.toNat) 1 name.toByteArray.data.toList)

abbrev Names := Table Nat

/-- Numbers the names in order, from `first` on. -/
def Names.of (names : List String) (first : Nat) : Names :=
  Table.of names.length (each (names.zipIdx first) fun (name, k) => (key name, k))

def Names.index (t : Names) (name : String) : Nat := (t.get (key name)).headD 0

def Names.has (t : Names) (name : String) : Bool := !(t.get (key name)).isEmpty

structure Numbering where
  column : Names
  row : Names

def Model.numbering (m : Model) : Numbering := ⟨.of m.columnNames 0, .of m.rowNames m.columns.length⟩

/-- No name is declared twice, and none is used without being declared. -/
def Numbering.fitsModel (n : Numbering) (m : Model) : Bool :=
  each m.columnNames n.column.index == List.range m.columns.length &&
  each m.rowNames n.row.index == List.range' m.columns.length m.rows.length &&
  every m.rows (fun r => every r.coefficients fun (name, _) => n.column.has name) &&
  every m.products fun ((a, b), _) => n.column.has a && n.column.has b

def Numbering.fitsTerm (n : Numbering) (t : Term) : Bool :=
  every t.x (fun (name, _) => n.column.has name) && every t.y fun (name, _) => n.row.has name

def Numbering.fitsVertex (n : Numbering) (v : Vertex) : Bool :=
  every (v.columnLower ++ v.columnUpper) n.column.has && every (v.rowLower ++ v.rowUpper) n.row.has

def Model.signed (m : Model) (q : Rat) : Rat := cond m.maximize (-q) q

def Numbering.problem (n : Numbering) (m : Model) : Problem :=
  let size := m.columns.length + m.rows.length
  let entries : Table (Bounds × Rat) := .of size <|
    (each m.columns fun c => (n.column.index c.name, c.toBounds, m.signed c.cost)) ++
      each m.rows fun r => (n.row.index r.name, r.toBounds, 0)
  { columns := m.columns.length
    size
    bounds := fun k => ((entries.get k).headD ({}, 0)).1
    cost := fun k => ((entries.get k).headD ({}, 0)).2
    products := each m.products fun ((a, b), q) => (n.column.index a, n.column.index b, m.signed q)
    coefficients := m.rows.flatMap fun r =>
      let i := n.row.index r.name
      each r.coefficients fun (name, a) => (i, n.column.index name, a) }

def Numbering.term (n : Numbering) (t : Term) : List (Nat × Rat) :=
  (each t.x fun (name, value) => (n.column.index name, value)) ++
    each t.y fun (name, value) => (n.row.index name, value)

/-- The numbers of the columns and rows at which the vertex releases the side. -/
def Numbering.released (n : Numbering) (v : Vertex) : Side → List Nat
  | .lower => each v.columnLower n.column.index ++ each v.rowLower n.row.index
  | .upper => each v.columnUpper n.column.index ++ each v.rowUpper n.row.index

end UsoExact
