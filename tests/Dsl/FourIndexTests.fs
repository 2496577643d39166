module internal Trap.Tests.FourIndexTests

open Expecto
open Trap.Dsl
open Trap.Tests.Workspace

/// Two in three of all tuples, so that the slices are ragged.
let private keys =
    [
        for a in 0..2 do
            for b in [ "p"; "q" ] do
                for c in [ 'x'; 'y' ] do
                    for d in [ 10L; 20L ] do
                        if (a + int b[0] + int c + int d) % 3 <> 0 then
                            a, b, c, d
    ]

let private v = variables4 "v" Binary keys

/// The free indices of the keys that agree with (1, "q", 'x', 20L) in the fixed places.
let private matching (fixedPlaces: int list) : obj list list =
    let wanted = [ box 1; "q"; 'x'; 20L ]

    [
        for a, b, c, d in keys do
            let key = [ box a; b; c; d ]

            if fixedPlaces |> List.forall (fun i -> key[i] = wanted[i]) then
                List.except fixedPlaces [ 0..3 ] |> List.map (fun i -> key[i])
    ]

let private expectSlice (fixedPlaces: int list) (found: 'Key list) =
    Expect.equal
        [ for key in found -> List.ofArray (Trap.Engine.IndexItems.Of key) ]
        (matching fixedPlaces)
        $"%A{fixedPlaces}"

[<Tests>]
let tests =
    testList
        "four indices"
        [
            test "every slice has the keys that a filter finds" {
                expectSlice [ 0; 1; 2 ] v[1, "q", 'x', All].Keys
                expectSlice [ 0; 1; 3 ] v[1, "q", All, 20L].Keys
                expectSlice [ 0; 2; 3 ] v[1, All, 'x', 20L].Keys
                expectSlice [ 1; 2; 3 ] v[All, "q", 'x', 20L].Keys
                expectSlice [ 0; 1 ] v[1, "q", All, All].Keys
                expectSlice [ 0; 2 ] v[1, All, 'x', All].Keys
                expectSlice [ 0; 3 ] v[1, All, All, 20L].Keys
                expectSlice [ 1; 2 ] v[All, "q", 'x', All].Keys
                expectSlice [ 1; 3 ] v[All, "q", All, 20L].Keys
                expectSlice [ 2; 3 ] v[All, All, 'x', 20L].Keys
                expectSlice [ 0 ] v[1, All, All, All].Keys
                expectSlice [ 1 ] v[All, "q", All, All].Keys
                expectSlice [ 2 ] v[All, All, 'x', All].Keys
                expectSlice [ 3 ] v[All, All, All, 20L].Keys
                expectSlice [] v[All, All, All, All].Keys
            }
            test "numbers multiply the variables with the same indices" {
                let p = parameters4 "p" [ for place, key in List.indexed keys -> key, float place ]
                let a, b, c, d = keys[5]

                let expectTerm (slice: Slice<'Key>) =
                    Expect.contains (Seq.map string slice) $"5 %O{v[a, b, c, d]}" "the term"

                expectTerm (p[All, b, c, d] .* v[All, b, c, d])
                expectTerm (p[a, All, c, d] .* v[a, All, c, d])
                expectTerm (p[a, b, All, d] .* v[a, b, All, d])
                expectTerm (p[a, b, c, All] .* v[a, b, c, All])
                expectTerm (p[All, All, All, All] .* v[All, All, All, All])
            }
            test "a row names all four, and a missing one is refused" {
                let w = variables4 "w" Integer [ 1, 2, 3, 4; 1, 2, 3, 5 ]
                Expect.equal (Rows.single (sum (w[1, 2, 3, All]) <== 1)) "r: w[1,2,3,4] + w[1,2,3,5] <= 1" "the row"
                Expect.stringContains (refusal (fun () -> w[1, 2, 3, 6])) "has 6 in place 4" "the refusal"
            }
        ]
