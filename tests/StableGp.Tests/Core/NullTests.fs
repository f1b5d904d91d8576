/// Every public member of the C# libraries is called with null for each argument in turn.
module StableGp.Tests.NullTests

open System
open System.Reflection
open System.Runtime.CompilerServices
open Expecto
open StableGp.Tests.Surface

let private nullability = NullabilityInfoContext()

let private mustNotBeNull (parameter: ParameterInfo) =
    not parameter.ParameterType.IsValueType
    && nullability.Create(parameter).WriteState <> NullabilityState.Nullable

let private members: MethodBase list = [
    for kind in exported do
        yield! kind.GetConstructors() |> Seq.cast<MethodBase>

        for m in kind.GetMethods declared do
            let isGenerated = m.IsDefined typeof<CompilerGeneratedAttribute>
            let takesSpans = m.GetParameters() |> Array.exists _.ParameterType.IsByRefLike

            if not isGenerated && not takesSpans then
                yield
                    if m.IsGenericMethod then
                        m.MakeGenericMethod typeof<string>
                    else
                        m
]

/// A record that the library returns and never takes, such as a score, is plain data.
let private isResult (kind: Type) =
    let takes (m: MethodBase) =
        m.DeclaringType <> kind
        && not m.IsConstructor
        && m.GetParameters()
           |> Array.exists (fun p ->
               p.ParameterType = kind
               || Array.contains kind p.ParameterType.GenericTypeArguments)

    // These two could always be made with nulls. A trial, which takes them, checks their states itself.
    let isRow = kind = typeof<StableGp.Waypoint> || kind = typeof<StableGp.Setpoint>

    isRow || (not kind.IsGenericType && not (List.exists takes members))

let private thrownBy (m: MethodBase) (position: int) =
    let arguments =
        m.GetParameters()
        |> Array.mapi (fun index p -> if index = position then null else argumentFor p)

    try
        match m with
        | :? ConstructorInfo as create -> create.Invoke arguments
        | _ -> m.Invoke((if m.IsStatic then null else example m.DeclaringType), arguments)
        |> ignore

        "nothing"
    with :? TargetInvocationException as error ->
        error.InnerException.GetType().Name

[<Tests>]
let tests =
    test "a null argument throws ArgumentNullException" {
        let calls = [
            for m in members do
                if not (m.IsConstructor && isResult m.DeclaringType) then
                    for p in m.GetParameters() do
                        if mustNotBeNull p then
                            $"{m.DeclaringType.Name}.{m.Name}({p.Name})", thrownBy m p.Position
        ]

        Expect.isGreaterThan calls.Length 100 "The walk finds the surface"

        let wrong =
            calls |> List.filter (fun (_, thrown) -> thrown <> nameof ArgumentNullException)

        Expect.isEmpty wrong (String.Join('\n', wrong))
    }
