/// Whatever the F# library makes public is promised for good, so it is listed, as the analyzers do for C#.
module StableGp.Tests.FSharpSurfaceTests

open System
open System.IO
open System.Reflection
open Expecto
open Microsoft.FSharp.Reflection

let private listing =
    Path.Combine(__SOURCE_DIRECTORY__, "../../../src/StableGp.FSharp/PublicAPI.txt")

// It recurses only as deep as the types nest.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private nameOf (kind: Type) =
    let arguments = kind.GetGenericArguments() |> Array.map nameOf

    if kind.IsGenericParameter then
        $"'{kind.Name}"
    elif FSharpType.IsFunction kind then
        $"({arguments[0]} -> {arguments[1]})"
    elif FSharpType.IsTuple kind then
        $"""({String.Join(" * ", arguments)})"""
    elif kind.IsGenericType then
        $"""{kind.Name.Split('`')[0]}<{String.Join(", ", arguments)}>"""
    else
        kind.Name

/// The parameters as a caller writes them: curried, or in tuples.
let private signature (m: MethodInfo) =
    let parameters = [ for p in m.GetParameters() -> $"{p.Name}: {nameOf p.ParameterType}" ]

    let counts =
        match m.GetCustomAttribute<CompilationArgumentCountsAttribute>() |> box with
        | :? CompilationArgumentCountsAttribute as curried -> List.ofSeq curried.Counts
        | _ -> [ parameters.Length ]

    let groups, _ =
        counts |> List.mapFold (fun rest count -> List.splitAt count rest) parameters

    let written = groups |> List.map (fun group -> $""" ({String.Join(", ", group)})""")

    if m.Name.StartsWith "get_" then
        $"{m.Name.Substring 4} : {nameOf m.ReturnType}"
    else
        $"{m.Name}{String.Concat written} : {nameOf m.ReturnType}"

let private surface () = [
    for kind in Assembly.Load("StableGp.FSharp").GetExportedTypes() do
        let access =
            if kind.IsDefined typeof<AutoOpenAttribute> then
                " [<AutoOpen>]"
            elif kind.IsDefined typeof<RequireQualifiedAccessAttribute> then
                " [<RequireQualifiedAccess>]"
            else
                ""

        kind.FullName + access

        for m in kind.GetMethods Surface.declared do
            $"{kind.FullName}.{signature m}"
]

[<Tests>]
let tests =
    test "the F# surface is as listed" {
        let actual = set (surface ())

        // Accepting only adds, so a line that is gone keeps failing.
        if Environment.GetEnvironmentVariable "STABLEGP_ACCEPT_API" = "1" then
            File.WriteAllLines(listing, actual + set (File.ReadAllLines listing))

        let listed = set (File.ReadAllLines listing)
        let lines (names: string Set) = String.Join('\n', names)
        Expect.isEmpty (listed - actual) $"Promised, but gone:\n{lines (listed - actual)}\n"

        Expect.isEmpty
            (actual - listed)
            $"New; run this test with STABLEGP_ACCEPT_API=1 to list:\n{lines (actual - listed)}\n"
    }
