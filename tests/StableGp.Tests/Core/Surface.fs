/// The public surface of the C# libraries, and a value of every type in it.
module StableGp.Tests.Surface

open System
open System.Collections.Generic
open System.IO
open System.Reflection
open StableGp
open StableGp.Tests.Motions

let declared =
    BindingFlags.DeclaredOnly
    ||| BindingFlags.Instance
    ||| BindingFlags.Static
    ||| BindingFlags.Public

/// Generic types are closed over State.
let exported = [
    for anchor in
        [
            typeof<State>
            typeof<IO.ReadOptions>
            typeof<IO.LogFormats>
            typeof<Testing.Scenario>
        ] do
        for kind in anchor.Assembly.GetExportedTypes() do
            if kind.IsGenericTypeDefinition then
                kind.MakeGenericType typeof<State>
            else
                kind
]

let private given: Lazy<obj list> =
    lazy
        let recording = recordingOf [ line 12 (at 4.0 3.0) (at 0.0 0.0) ]
        let model = fit FitOptions.Task recording
        let decay = Testing.SystemScenario(1, 0.01, 1).ToRecording()
        let system = fit FitOptions.System decay

        [
            at 1.0 2.0
            model
            RunSpecification.Of(model).WithRate(0.5).Start(at 1.0 2.0).Value
            IO.ArmFile.Load(Path.Combine(__SOURCE_DIRECTORY__, "../../../examples/arm/panda.urdf")).Value
            recording
            recording.Demonstrations[0]
            recording.Demonstrations[0].States
            system.Report().Value
            system.Predict(decay).Value
            system.Predict(decay).Value.Runs[0]
            Problem("here", "this")
            Testing.Generators.Scenarios()
            Testing.Scenario(Testing.ScenarioKind.Linear, 2, 1, 5, 0, 2)
            Progress<float>()
            Stream.Null
            TimeProvider.System
            "ntd"
            Outcome<State>.op_Implicit(at 1.0 2.0)
            0.5
            3
        ]

/// The members that make a value of a type without needing one, with the number of their inputs.
let private makers (kind: Type) = [
    for owner in exported do
        let methods =
            owner.GetMethods declared |> Array.filter (fun m -> m.Name <> "<Clone>$")

        for m in Seq.append (Seq.cast<MethodBase> methods) (Seq.cast (owner.GetConstructors())) do
            let result =
                match m with
                | :? MethodInfo as method -> method.ReturnType
                | _ -> owner

            let inputs = [
                if not (m.IsStatic || m.IsConstructor) then
                    owner
                for p in m.GetParameters() do
                    p.ParameterType
            ]

            let gives =
                result = kind
                || (result.Name = "Outcome`1" && result.GenericTypeArguments[0] = kind)

            if gives && not m.ContainsGenericParameters && not (List.contains kind inputs) then
                inputs.Length, m
]

// It recurses only as deep as the types nest.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// A valid value: a given one, or one made with the simplest member that returns the type.
let rec example (kind: Type) : obj =
    match given.Value |> List.tryFind kind.IsInstanceOfType with
    | Some value -> value
    | None when kind.IsEnum -> Enum.GetValues kind |> Seq.cast<obj> |> Seq.last
    | None when kind.IsValueType -> Activator.CreateInstance kind
    | None when kind.IsArray || kind.Name = typeof<IEnumerable<obj>>.Name ->
        let item =
            if kind.IsArray then
                kind.GetElementType()
            else
                kind.GenericTypeArguments[0]

        let items = Array.CreateInstance(item, 1)
        items.SetValue(example item, 0)
        items
    | None when kind.Name = "ValueList`1" ->
        Activator.CreateInstance(kind, [| example (kind.GenericTypeArguments[0].MakeArrayType()) |])
    | None when kind.IsSubclassOf typeof<Delegate> ->
        let call = kind.GetMethod "Invoke"

        let parameters =
            call.GetParameters()
            |> Array.map (fun p -> Linq.Expressions.Expression.Parameter p.ParameterType)

        Linq.Expressions.Expression
            .Lambda(kind, Linq.Expressions.Expression.Default call.ReturnType, parameters)
            .Compile()
    | None ->
        let _, maker =
            match makers kind with
            | [] -> failwith $"Nothing public makes a {kind.Name}; add one to the given values."
            | all ->
                all
                |> List.minBy (fun (inputs, m) -> not (m.IsStatic || m.IsConstructor), inputs)

        let arguments = maker.GetParameters() |> Array.map argumentFor

        let made =
            match maker with
            | :? ConstructorInfo as create -> create.Invoke arguments
            | _ -> maker.Invoke((if maker.IsStatic then null else example maker.DeclaringType), arguments)

        if kind.IsInstanceOfType made then
            made
        else
            made.GetType().GetProperty("Value").GetValue made

and argumentFor (parameter: ParameterInfo) : obj = example parameter.ParameterType
