/// What the tool draws and says of a recording.
module StableGp.Tests.RecordingTests

open System
open System.IO
open System.Text.Json
open System.Xml.Linq
open Expecto
open StableGp.Tests.Shell

let private withInput (name: string) (body: string -> unit) =
    inFolder (fun folder ->
        File.Copy(fixture $"inputs/{name}", Path.Combine(folder, name))
        body folder)

let private texts (folder: string) =
    XDocument.Parse(read folder "figure.svg").Descendants()
    |> Seq.filter (fun element -> element.Name.LocalName = "text")
    |> Seq.map _.Value
    |> String.concat "\n"

[<Tests>]
let tests =
    testList "Recordings in the tool" [
        test "plot draws what is read, dropped and left out, and refuses a model's options" {
            let name = "dropout_zeros_demo_column.csv"

            withInput name (fun folder ->
                run folder $"plot {name} --columns x,y -o figure.svg" |> expectDone |> ignore

                for words in
                    [
                        "3 demonstrations in 2 dimensions"
                        "lost marker"
                        "row (left out)"
                        "\nz (data unit)\n"
                    ] do
                    Expect.stringContains (texts folder) words "The figure says it"

                Expect.stringContains (run folder $"plot {name} --from 1,2 -o f.svg").Error "--from does not apply" "")
        }

        test "plot marks the rests that are dropped, and names what is left out" {
            inFolder (fun folder ->
                let marks (rest: int) =
                    let rows = [ for i in List.replicate rest 0 @ [ 0..39 ] -> $"{i * i},{30 * i},ok" ]
                    write folder "reach.csv" (String.concat "\n" ("x,y,status" :: rows))
                    run folder "plot reach.csv -o figure.svg" |> expectDone |> ignore
                    (read folder "figure.svg").Split("rgb(240,228,66)").Length

                Expect.isGreaterThan (marks 200) (marks 0) "Only a rest is marked"
                Expect.stringContains (texts folder) "left out: status" "The column of text")
        }

        test "the options that need no guess state the end at which the gripper is closed" {
            let folder = fixture ""
            let report = (run folder "inspect pick.csv --preset task" |> expectDone).Out
            let options = (Array.last (lines report)).Replace("with no guess: ", "")
            let said = (run folder $"prepare pick.csv {options}" |> expectDone).Error
            Expect.stringContains said "closed at its high end" "The gripper goes from 0 to 1 at the object"
            Expect.isFalse (said.Contains "guess") said
        }

        test "inspect ends with options under which a strict prepare prints the same" {
            let name = "demo_t_x_y.npy"

            withInput name (fun folder ->
                let report = (run folder $"inspect {name} --stride 3" |> expectDone).Out
                let options = "--stride 3 --demo-column 1 --time-column 2 --strict"
                Expect.stringEnds report $"with no guess: {options}\n" "The last line"
                Expect.stringContains report "demonstration  guess: numbers the demonstrations" "A row"

                let plain = run folder $"prepare {name} --stride 3" |> expectDone
                Expect.equal (run folder $"prepare {name} {options}" |> expectDone).Out plain.Out "The same states"

                let strict = run folder $"prepare {name} --strict"
                Expect.equal strict.Code 2 "A guess is refused"
                Expect.stringContains strict.Error "give --time-column 2" "It names the option")
        }

        test "inspect writes JSON, also of standard input that is refused" {
            inFolder (fun folder ->
                let ran =
                    runWith [] "t,x,y\n0,1,2\n1,2,oops\n" folder "inspect - --json" |> expectDone

                use json = JsonDocument.Parse ran.Out
                let field (name: string) = json.RootElement.GetProperty name

                let roles = [
                    for channel in (field "channels").EnumerateArray() -> string (channel.GetProperty "role")
                ]

                Expect.equal roles [ "time"; "state"; "state" ] "The roles"
                Expect.stringContains (string (field "refusal")) "'oops'" "The cause"
                Expect.equal (field "options").ValueKind JsonValueKind.Null "No options")
        }

        test "plot draws a recording that fit refuses, with the reason" {
            inFolder (fun folder ->
                let rows = [ for i in 0..39 -> $"{i * i},{(if i < 20 then 0 else 900) + 3 * i}" ]
                write folder "leap.csv" (String.concat "\n" ("x,y" :: rows))
                run folder "plot leap.csv -o figure.svg" |> expectDone |> ignore
                Expect.stringContains (texts folder) "fit would refuse this: demonstration 1, sample 21" "The place")
        }

        test "a name with a line break reads back, and the header of pandas gets a warning" {
            withInput "header_newline.csv" (fun folder ->
                File.Copy(fixture "inputs/pd_points.csv", Path.Combine(folder, "points.csv"))
                run folder "prepare header_newline.csv -o own.csv" |> expectDone |> ignore
                run folder "fit own.csv -o model.json" |> expectDone |> ignore
                let stepped = run folder "step model.json --points points.csv" |> expectDone
                Expect.stringStarts (read folder "own.csv") ("demo,step,t," + stepped.Out[..7]) "The same name"
                Expect.stringContains stepped.Error "header=False" "It says what the first row may be")
        }

        test "a leap is reported with the column that changes most" {
            inFolder (fun folder ->
                let row i =
                    $"{float i / 400.0},{float i / 2000.0 + (if i < 200 then 0.0 else 0.08)},0\n"

                let rows = String.Concat(Seq.init 401 row)
                let ran = runWith [] ("x,y,z\n" + rows) folder "prepare -" |> expectDone
                Expect.stringContains ran.Error "the steps around it, most in y;" "The warning")
        }

        test "too many columns are put down to the option that named them" {
            inFolder (fun folder ->
                let cells (cell: int -> string) = String.Join(',', Seq.init 20 cell)
                let header = cells (sprintf "hand%d") + "," + cells (sprintf "action.hand%d")
                let row i = cells (fun k -> $"{(k + 1) * i * i}")
                let text = String.Join('\n', header :: [ for i in 0..20 -> $"{row i},{row i}" ])
                let ran = runWith [] text folder "prepare - --preset task --carry *hand*"
                Expect.equal ran.Code 2 "Refused"
                Expect.stringContains ran.Error "options name 40 of them: hand0," "The cause")
        }
    ]
