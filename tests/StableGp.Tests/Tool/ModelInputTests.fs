/// A model on standard input, and the states that may follow it there.
module StableGp.Tests.ModelInputTests

open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Shell

[<Tests>]
let tests =
    testList "a model from -" [
        for command, states in
            [
                "verify MODEL --samples 10", ""
                "inspect MODEL", ""
                "step MODEL", "x,y\n10,50\n-3,40\n"
                "follow MODEL", "10,50\n-3,40\n"
                "simulate MODEL --starts -", "10,50\n"
            ] do
            test $"{command} answers as it does for the file" {
                withSample (fun folder ->
                    let answer input (model: string) =
                        (runWith [] input folder (command.Replace("MODEL", model)) |> expectDone).Out

                    let expected = answer states "model.json"
                    Expect.isGreaterThan (lines expected).Length 2 "There is an answer"
                    Expect.equal (answer (read folder "model.json" + states) "-") expected "The same")
            }

        test "plot tells a model from a recording" {
            withSample (fun folder ->
                let figure file =
                    (runWith [] (read folder file) folder "plot - -o -" |> expectDone).Out

                Expect.stringContains (figure "strokes.csv") "5 demonstrations in 2 dimensions" "A recording"
                Expect.isFalse ((figure "model.json").Contains "in 2 dimensions") "A model")
        }

        test "step answers a state while its input is still open, and braces in a name do not end the model" {
            inFolder (fun folder ->
                let model =
                    (Motions.recordingOf [ Motions.line 4 (Motions.at 4.0 0.0) (Motions.at 0.0 0.0) ])
                        .WithColumns([ "a\"}}}"; "b\\" ])
                    |> Motions.fit FitOptions.Guided

                use tool = start [] folder "step -"
                tool.StandardInput.Write(ModelFile.ToJson model + "4,0\n")
                tool.StandardInput.Flush()
                let header, answer = tool.StandardOutput.ReadLine(), tool.StandardOutput.ReadLine()
                tool.StandardInput.Close()
                Expect.stringContains header "next_b" "The header"
                Motions.expectNear 1e-9 "The step" (float (answer.Split(',')[2])) 3.0)
        }

        for input, cause in
            [
                "", "not a model file"
                "1,2\n", "not a model file"
                "{\"format\": ", "cut short"
            ] do
            test $"refuses '{input.Trim()}'" {
                let ran = inFolder (fun folder -> runWith [] input folder "verify -")
                Expect.equal ran.Code 2 "Bad input"
                Expect.isMatch ran.Error $"standard input.*{cause}" "The place and the cause"
            }
    ]
