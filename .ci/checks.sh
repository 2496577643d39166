# Sourced by the checks: a scratch folder, and a tally that ends the output.
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CACHE_HOME=$scratch/compiled
passed=0 failed=0

# check TITLE COMMAND...: counts the command, and shows its output if it fails.
check() {
  local title=$1 started=$SECONDS
  shift
  if "$@" >"$scratch/check.log" 2>&1 </dev/null; then
    passed=$((passed + 1))
    echo "ok      $title ($((SECONDS - started)) s)"
  else
    failed=$((failed + 1))
    echo "FAILED  $title"
    tail -n 60 "$scratch/check.log"
    return 1
  fi
}

# prints COUNT PATTERN COMMAND...: the command succeeds, and so many lines of its output match.
prints() {
  local count=$1 pattern=$2 output code
  shift 2
  output=$("$@")
  code=$?
  echo "$output"
  [ $code = 0 ] && [ "$(grep -c -- "$pattern" <<<"$output")" = "$count" ]
}

# A factory on which every published variant has a plan and takes a moment.
write_tiny_factory() {
  mkdir -p "$1"
  printf '%s\n' job,machine,hours,qualified,nominal_cost,worst_cost Shaft,Lathe,9,yes,, Shaft,Mill,9,no,4,9 >"$1/routings.csv"
  printf '%s\n' job,period,quantity Shaft,1,10 Shaft,2,10 >"$1/demand.csv"
  printf '%s\n' machine,period,hours Lathe,1,100 Lathe,2,100 Mill,1,100 Mill,2,100 >"$1/capacity.csv"
}

# with_api PROGRAM CODE: runs F# with tests/Released/PublicApi.fs open. It has the program's "folder", and "print" to run it.
with_api() {
  local roslyn
  roslyn=$(dotnet msbuild "$checkout/tests" -getProperty:Roslyn)
  cat >"$scratch/api.fsx" <<SCRIPT
#r @"$roslyn/Microsoft.CodeAnalysis.dll"
#r @"$roslyn/Microsoft.CodeAnalysis.CSharp.dll"
#load @"$checkout/tests/Released/PublicApi.fs"
open System.Diagnostics
open System.IO
open Trap.Tests.PublicApi
let folder = Path.GetDirectoryName @"$1"
let print (arguments: string list) =
    use run = Process.Start(ProcessStartInfo(@"$1", arguments, RedirectStandardOutput = true))
    run.StandardOutput.ReadToEnd()
$2
SCRIPT
  dotnet fsi "$scratch/api.fsx"
}

finish() {
  echo "$passed passed, $failed failed"
  exit $((failed > 0))
}
