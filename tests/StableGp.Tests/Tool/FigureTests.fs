module StableGp.Tests.FigureTests

open System.IO
open System.Xml.Linq
open Expecto
open StableGp
open StableGp.IO
open StableGp.Testing
open StableGp.Tests.Support
open StableGp.Tests.Shell

/// Plots models of these columns, and gives the texts of the figure and its number of colour maps.
let private plot (options: string) (models: string list list) =
    inFolder (fun folder ->
        for index, columns in List.indexed models do
            let recording =
                Scenario(ScenarioKind.Spiral, columns.Length, 2, 30, 0, 2).ToRecording().WithColumns columns

            ModelFile.Save(Motions.fit FitOptions.Guided recording, Path.Combine(folder, $"m{index}.json"))
            |> succeeded
            |> ignore

        let files =
            String.concat " " [ for index in 0 .. models.Length - 1 -> $"m{index}.json" ]

        run folder $"plot {files} -o figure.svg{options}" |> expectDone |> ignore
        let svg = read folder "figure.svg"
        Expect.isLessThan svg.Length 1_000_000 "Under 1 MB"

        let named name =
            XDocument.Parse(svg).Descendants()
            |> Seq.filter (fun element -> element.Name.LocalName = name)

        [ for text in named "text" -> text.Value ], Seq.length (named "image") / 2)

/// The axes with this name, which each have a unit.
let private count (name: string) =
    List.filter (fun (text: string) -> text.StartsWith $"{name} (" && text.EndsWith ')')
    >> List.length

[<Tests>]
let tests =
    testList "figures" [
        test "a plane has a colour map with its scale, the user's names as text, and a legend" {
            let texts, maps = plot "" [ [ "<b>&\"x"; "a_{1}^{2}" ] ]

            Expect.containsAll
                texts
                [
                    "<b>&\"x (data unit)"
                    "a_{1}^{2} (data unit)"
                    "√V (arbitrary unit)"
                    "demonstration"
                    "corrected step"
                    "flow"
                    "goal"
                ]
                "Texts"

            Expect.equal maps 1 "One map"
        }

        test "two maps fit the width of a page, and no line is snapped to pixels that a smaller view could lose" {
            withSample (fun folder ->
                run folder "plot model.json model.json -o figure.svg" |> expectDone |> ignore
                let svg = XDocument.Parse(read folder "figure.svg").Root
                Expect.isLessThan (float (svg.Attribute(XName.Get "width").Value)) 830.0 "The width"

                let isSnappedLine (element: XElement) =
                    let attributes = String.concat " " (Seq.map string (element.Attributes()))
                    attributes.Contains "crispEdges" && attributes.Contains "stroke:"

                Expect.isEmpty (Seq.filter isSnappedLine (svg.Descendants())) "Snapped lines")
        }

        test "each of several models has its map, and the field can be the variance" {
            let texts, maps = plot " --field variance" [ [ "x"; "y" ]; [ "x"; "y" ] ]
            Expect.equal (count "std. deviation" texts, maps) (2, 2) "Two panels"
            Expect.containsAll texts [ "m0.json: nonparametric V"; "m1.json: nonparametric V" ] "Their titles"
        }

        test "three dimensions give each coordinate and V over time, and each pair of axes" {
            let texts, _ = plot "" [ [ "a"; "b"; "c" ] ]
            Expect.equal [ for name in [ "t"; "V"; "a"; "b"; "c" ] -> count name texts ] [ 4; 1; 3; 3; 3 ] "Axis names"
        }

        test "one dimension gives the coordinate and V over time, and V over the coordinate" {
            let texts, _ = plot "" [ [ "angle\u0001" ] ]
            Expect.equal [ for name in [ "t"; "V"; "√V"; "angle " ] -> count name texts ] [ 2; 1; 1; 2 ] "Axis names"
        }
    ]
