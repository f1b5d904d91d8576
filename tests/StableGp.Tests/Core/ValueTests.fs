/// States and lists as values: equality, arithmetic and null arguments.
module StableGp.Tests.ValueTests

open System
open System.Reflection
open Expecto
open StableGp
open StableGp.Tests.Motions

let private expectNull (name: string) (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) (function
        | :? ArgumentNullException as error -> Expect.equal error.ParamName name "The argument is named"
        | other -> failtest $"Expected ArgumentNullException for {name}, but got {other}")

[<Tests>]
let tests =
    testList "values" [
        test "C#'s == and != compare by content" {
            let check (equal: 'T * 'T -> bool) (differ: 'T * 'T -> bool) (make: float -> 'T) =
                for left, right, expected in
                    [
                        make 1.0, make 1.0, true
                        make 1.0, make 2.0, false
                        make 1.0, null, false
                        null, make 1.0, false
                        null, null, true
                    ] do
                    Expect.equal (equal (left, right), differ (left, right)) (expected, not expected) $"{left}, {right}"

            check State.op_Equality State.op_Inequality (at 3.0)
            check StateList.op_Equality StateList.op_Inequality (fun y -> StateList.From [ at 3.0 y ])
            check ValueList.op_Equality ValueList.op_Inequality (fun y -> ValueList [ at 3.0 y ])
        }

        test "every public value has ==, and holds no collection that compares by reference" {
            let values = [
                for known in [ typeof<State>; typeof<IO.ReadOptions> ] do
                    for kind in known.Assembly.GetExportedTypes() do
                        if kind.IsClass && not (isNull (kind.GetInterface "IEquatable`1")) then
                            kind
            ]

            let byReference (field: FieldInfo) =
                field.FieldType.IsArray
                || field.FieldType.Namespace.StartsWith "System.Collections"

            Expect.contains values typeof<MakeUp> "They are found"

            for kind in values do
                Expect.isNotNull (kind.GetMethod "op_Equality") $"{kind} has =="

                if not (isNull (kind.GetMethod "<Clone>$")) then
                    let fields = kind.GetFields(BindingFlags.Instance ||| BindingFlags.NonPublic)
                    Expect.isEmpty (Array.filter byReference fields) $"The fields of {kind}"
        }

        test "two fits of one recording are equal, with every preset" {
            for options in [ FitOptions.Paper; FitOptions.Guided; FitOptions.Task ] do
                let first, second = fit options (Sample.Strokes()), fit options (Sample.Strokes())
                Expect.isTrue (StableModel.op_Equality (first, second)) $"{options}"
                Expect.equal (first.GetHashCode()) (second.GetHashCode()) "And so are their hashes"
        }

        test "states add, subtract and scale" {
            let a, b = at 3.0 4.0, at 1.0 -2.0

            Expect.equal
                [ a + b; a - b; -a; 2.0 * a; a * 2.0; a / 2.0 ]
                [ at 4.0 2.0; at 2.0 6.0; at -3.0 -4.0; at 6.0 8.0; at 6.0 8.0; at 1.5 2.0 ]
                "Coordinate by coordinate"

            Expect.equal (a.Norm, a.Dot b) (5.0, -5.0) "Length and inner product"
        }

        test "arithmetic refuses another dimension" {
            let plane, space = at 3.0 4.0, State.Of(1.0, 2.0, 3.0)
            Expect.throwsT<ArgumentException> (fun () -> plane + space |> ignore) "Sum"
            Expect.throwsT<ArgumentException> (fun () -> plane - space |> ignore) "Difference"
            Expect.throwsT<ArgumentException> (fun () -> plane.Dot space |> ignore) "Inner product"
        }

        test "a null argument is named" {
            let state, missing = at 3.0 4.0, Unchecked.defaultof<State>
            expectNull "coordinates" (fun () -> State.From null)
            expectNull "other" (fun () -> state.DistanceTo null)
            expectNull "left" (fun () -> missing + state)
            expectNull "right" (fun () -> state - missing)
            expectNull "state" (fun () -> missing / 2.0)
            expectNull "states" (fun () -> StateList.From null)
            expectNull "states" (fun () -> StateList.From [ state; null ])
            expectNull "items" (fun () -> ValueList<int> null)
            expectNull "name" (fun () -> Kernel.Create(null, exp))
            expectNull "correlation" (fun () -> Kernel.Create("mine", null))
            expectNull "nextState" (fun () -> PriorMean.Create("mine", null))
            expectNull "model" (fun () -> Inspection.Inspect null)
            expectNull "state" (fun () -> paperSample.Value.ValueGradient null)
            expectNull "state" (fun () -> paperSample.Value.StageCostAt null)
            expectNull "model" (fun () -> IO.ModelFile.ToJson null)
            expectNull "path" (fun () -> IO.ModelFile.Load null)
            expectNull "json" (fun () -> IO.ModelFile.FromJson null)
            expectNull "kernels" (fun () -> IO.ModelFile.FromJson("", [ null ], []))
            expectNull "recording" (fun () -> Reproduction.Compare(null, TimeProvider.System))
            expectNull "clock" (fun () -> Reproduction.Compare(Sample.Strokes(), null))
        }
    ]
