/// F# reaches all that C# does: the F# library calls every public method, and hands out every preset of options.
module StableGp.Tests.FSharpGapTests

open System
open System.IO
open System.Reflection
open System.Reflection.Metadata
open System.Reflection.Metadata.Ecma335
open System.Reflection.PortableExecutable
open System.Runtime.CompilerServices
open Expecto
open StableGp

let private signature (m: MethodBase) =
    let parameters = [ for p in m.GetParameters() -> p.ParameterType.Name ]
    $"""{m.DeclaringType.Name}.{m.Name}({String.Join(", ", parameters)})"""

/// What F# says in another way.
let private otherwise = [
    "State.Of(Double[])", "state"
    "Outcome`1.Then(Func`2)", "Outcome.toResult and Result.bind"
    "Recordings.Read(String)", "Recordings.read"
    "Recordings.Read(String, ReadOptions)", "Recordings.readWith"
]

/// The methods of other assemblies that the F# library's code refers to.
let private called () =
    let library = Assembly.Load "StableGp.FSharp"
    use file = new PEReader(File.OpenRead library.Location)

    // Any types will do for those of a generic caller.
    let anyTypes = Array.create 4 typeof<State>

    set [
        for handle in file.GetMetadataReader().MemberReferences do
            let token =
                MetadataTokens.GetToken(MemberReferenceHandle.op_Implicit handle: EntityHandle)

            match library.ManifestModule.ResolveMember(token, anyTypes, anyTypes) with
            | :? MethodBase as m -> signature m
            | _ -> ()
    ]

let private isOptions (kind: Type) =
    kind.GetMethods()
    |> Array.exists (fun m -> m.Name.StartsWith "With" && m.ReturnType = kind)

/// F# reads properties and uses operators as they are, and its API has no spans.
let private needsWrapper (m: MethodInfo) =
    let isOfEveryValue =
        m.IsDefined typeof<CompilerGeneratedAttribute>
        || List.contains m.Name [ "Equals"; "GetHashCode"; "ToString"; "GetEnumerator" ]

    if m.IsSpecialName then
        m.IsStatic && m.Name.StartsWith "get_" && isOptions m.ReturnType
    else
        not isOfEveryValue
        && not (m.GetParameters() |> Array.exists _.ParameterType.IsByRefLike)

[<Tests>]
let tests =
    test "F# has a wrapper for every method and preset of the C# libraries" {
        // The test kit is left out: its types are FsCheck's, on which the F# library does not depend.
        let needed =
            set [
                for kind in Surface.exported do
                    if kind.Assembly <> typeof<Testing.Scenario>.Assembly then
                        yield! kind.GetMethods Surface.declared |> Seq.filter needsWrapper |> Seq.map signature
            ]

        let excused = set (List.map fst otherwise)
        Expect.contains needed "ReadOptions.get_Task()" "The walk finds presets"
        Expect.isEmpty (excused - needed) "Each exception is still a method"

        let gaps = needed - called () - excused
        Expect.isEmpty gaps $"src/StableGp.FSharp has no wrapper for:\n{String.Join('\n', gaps)}\n"
    }
