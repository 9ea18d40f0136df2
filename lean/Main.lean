import UsoExact
import UsoExact.Read.Certificate
import UsoExact.Read.Model
/-! `lake exe check MODEL CERTIFICATE` runs the checker of `UsoExact.sound`, compiled. -/
open UsoExact

def usage := "usage: lake exe check MODEL.json CERTIFICATE.json
\"uso-exact convert MODEL MODEL.json\" writes the first, and \"uso-exact solve --certificate\" the second."

def readFile {α : Type} (path : String) (read : Read.Json → Read.Reader α) : IO α := do
  unless (← System.FilePath.pathExists path) && !(← System.FilePath.isDir path) do
    throw (.userError s!"{path}: no such file")
  let bytes ← IO.FS.readBinFile path
  let some text := String.fromUTF8? bytes
    | throw (.userError s!"{path}: expected uncompressed JSON in UTF-8\n{usage}")
  let fail {β : Type} (advice : String) : Nat × String → IO β := fun (offset, cause) =>
    let line := bytes.foldl (stop := offset) (fun line byte => if byte == '\n'.toUInt8 then line + 1 else line) 1
    throw (.userError s!"{path}:{line}: {cause}{advice}")
  match Read.parse text with
  | .error fault => fail s!"\n{usage}" fault
  | .ok json => match read json with
    | .error fault => fail "" fault
    | .ok result => pure result

def reason : Condition → String
  | .names => "a name is repeated or unknown"
  | .crossed => "the bounds are not crossed, or more than infeasibility is claimed"
  | .status => "term -1 shows another status"
  | .level => "the terms do not meet the conditions of their level"
  | .objective => "the objective is not the value of term 0"
  | .convexity => "the objective is not convex, or its witness is false"

/-- What `Model.Has` says of the answer, in words. -/
def claims (m : Model) (a : Answer) : List String :=
  let (status, shortest) := match a.status with
    | .optimal value =>
      (s!"x of term 0 is optimal, with the objective {value}", "term 0 is the shortest optimum and dual solution")
    | .infeasible => ("no point is feasible", "adding y of term -1 to the rows' values is the smallest repair")
    | .unbounded =>
      let change := if m.maximize then "taking x of term -1 from" else "adding x of term -1 to"
      ("the model is unbounded", s!"{change} the costs is the smallest repair")
  match a.level with
  | .answer => [status]
  | .shortest => [status, shortest]
  | .sink _ => [status, shortest, "for small ε, z(ε) lies at the stated vertex, and its series starts with all terms but the last"]

def main (arguments : List String) : IO UInt32 := do
  if arguments == ["--help"] || arguments == ["-h"] then IO.println usage; return 0
  let [modelPath, certificatePath] := arguments | IO.eprintln usage; return 2
  try
    let model ← readFile modelPath Read.model
    let (answer, witness) ← readFile certificatePath (Read.certificate model)
    match firstFailure model answer witness with
    | none => IO.println ("\n  ".intercalate ("accepted:" :: claims model answer)); return 0
    | some failure => IO.println s!"rejected: {reason failure}"; return 1
  catch error =>
    IO.eprintln s!"check: {error}"
    return 2
