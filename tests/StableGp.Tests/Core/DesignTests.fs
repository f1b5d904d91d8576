/// The rules of the design, checked by reflection and on the source.
module StableGp.Tests.DesignTests

open System
open System.IO
open System.Reflection
open System.Runtime.CompilerServices
open System.Text.RegularExpressions
open Expecto
open StableGp
open StableGp.Tests.Motions

let private assemblies =
    [ typeof<State>; typeof<IO.ReadOptions>; typeof<Testing.Scenario> ]
    |> List.map _.Assembly

let private exported =
    assemblies
    |> List.collect (fun assembly -> List.ofArray (assembly.GetExportedTypes()))

let private declared =
    BindingFlags.DeclaredOnly
    ||| BindingFlags.Instance
    ||| BindingFlags.Static
    ||| BindingFlags.Public

let private isOurs (kind: Type) =
    List.contains kind.Assembly assemblies && not kind.IsArray

/// Everything that can be reached from some types by following a relation.
let private closure (next: Type -> Type seq) (start: Type list) =
    (start, start)
    |> List.unfold (fun (seen, latest) ->
        let found = latest |> Seq.collect next |> Seq.except seen |> Seq.toList

        if latest.IsEmpty then
            None
        else
            Some(latest, (seen @ found, found)))
    |> List.concat

let private partsOf (kind: Type) =
    Seq.append kind.GenericTypeArguments (kind.GetElementType() |> Option.ofObj |> Option.toList)

/// Our types that a public value can hold, however deep and however private.
let private reachable =
    let held (kind: Type) =
        seq {
            // A function does not hold its arguments.
            if not (kind.IsSubclassOf typeof<Delegate>) then
                yield! partsOf kind

            if isOurs kind && not kind.IsEnum then
                yield! kind.GetFields(declared ||| BindingFlags.NonPublic) |> Seq.map _.FieldType
                yield! kind.Assembly.GetTypes() |> Seq.filter (fun other -> other.BaseType = kind)
        }

    closure held exported
    |> List.filter (fun kind -> isOurs kind && not kind.IsEnum && not kind.IsGenericParameter)

let private isImmutable (kind: Type) =
    closure partsOf [ kind ]
    |> List.forall (fun part ->
        part.IsPrimitive
        || part = typeof<string>
        || isOurs part
        || not (isNull (Nullable.GetUnderlyingType part)))

let private layers =
    ("Numerics Messages Charts Kernels Identification Demonstrations Kinematics Regression Lyapunov Stabilization "
     + "Adaptation Control Verification Evaluation")
        .Split
        ' '

let private core = Path.Combine(__SOURCE_DIRECTORY__, "../../../src/StableGp")

let private sources layer =
    Directory.GetFiles(Path.Combine(core, layer), "*.cs", SearchOption.AllDirectories)
    |> Array.map (fun file -> Path.GetFileName file, Regex.Replace(File.ReadAllText file, "//.*|\"[^\"\n]*\"", ""))

[<Tests>]
let tests =
    testList "design" [
        test "no field that a public value can reach may be assigned" {
            Expect.contains reachable typeof<KernelSum> "The walk goes inside a model"

            for kind in reachable do
                for field in kind.GetFields(declared ||| BindingFlags.NonPublic) do
                    Expect.isTrue (field.IsInitOnly || field.IsLiteral) $"{kind.Name}.{field.Name} is read-only"

                    Expect.isTrue
                        (field.IsPrivate || isImmutable field.FieldType)
                        $"{kind.Name}.{field.Name} hides its storage"
        }

        test "public properties have no setter and hand out nothing mutable" {
            for kind in exported do
                for property in kind.GetProperties declared do
                    Expect.isTrue (isImmutable property.PropertyType) $"{kind.Name}.{property.Name} is immutable"

                    match property.GetSetMethod() with
                    | null -> ()
                    | setter ->
                        Expect.contains
                            (setter.ReturnParameter.GetRequiredCustomModifiers())
                            typeof<IsExternalInit>
                            property.Name
        }

        test "a state copies the array that it is given" {
            let coordinates = [| 1.0; 2.0 |]
            let state = State.Of coordinates
            coordinates[0] <- 9.0
            Expect.equal state (at 1.0 2.0) "Unchanged"
        }

        test "fitting twice gives equal values" {
            let again = fit FitOptions.Guided (Sample.Strokes())
            Expect.equal (again, again.GetHashCode()) (guidedSample.Value, guidedSample.Value.GetHashCode()) "Models"
            Expect.notEqual again paperSample.Value "But not another's"
            Expect.equal (Sample.Strokes()) (Sample.Strokes()) "Recordings"
        }

        test "the public API suits F#: no optional parameters, and spans only in the overloads for control loops" {
            let parameters = [
                for kind in exported do
                    for m in kind.GetMethods declared do
                        for p in m.GetParameters() -> m.Name, p
            ]

            Expect.isEmpty (parameters |> List.filter (fun (_, p) -> p.IsOptional)) "Optional parameters"

            Expect.equal
                [
                    for name, p in parameters do
                        if p.ParameterType.IsByRefLike then
                            name
                ]
                [
                    "WithChange"
                    "SetSpeedScale"
                    "CopyTo"
                    "Tick"
                    "Tick"
                    "Tick"
                    "Reason"
                    "Step"
                    "Step"
                ]
                "Spans"
        }

        test "every folder of the core is a layer" {
            let folders = Directory.GetDirectories core |> Array.map Path.GetFileName
            Expect.containsAll (Array.append layers [| "bin"; "obj" |]) folders "None escapes the next test"
        }

        test "the way from a recording to a training set runs one way" {
            let steps = [
                "TaskColumns"
                "DataChecks"
                "ColumnRoles"
                "Mending"
                "Cleaning"
                "Preparation"
                "Screening"
            ]

            let texts = Map.ofArray (sources "Demonstrations")

            for index, step in List.indexed steps do
                for later in steps[index + 1 ..] do
                    Expect.isFalse (Regex.IsMatch(texts[$"{step}.cs"], $@"\b{later}\.")) $"{step} calls {later}"
        }

        test "no folder of the core names a type of a later one" {
            let declaration =
                Regex @"^(?:public|internal)[a-z ]* (?:class|record|struct|enum) (\w+)"

            for index, layer in Array.indexed layers do
                let later = [
                    for _, text in Array.collect sources layers[index + 1 ..] do
                        for line in text.Split '\n' do
                            let found = declaration.Match line

                            if found.Success then
                                found.Groups[1].Value
                ]

                for file, text in sources layer do
                    // A method may share a later type's name; a type is followed by a dot, a name or a bracket.
                    let used =
                        later
                        |> List.filter (fun name ->
                            Regex.IsMatch(text, $@"(?<![.\w]){name}(\.[A-Z]\w*\b(?!:)|[?>\[]| \w)|new {name}\b"))

                    Expect.isEmpty used $"{layer}/{file} uses {used}"
        }
    ]
