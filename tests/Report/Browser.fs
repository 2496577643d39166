/// Opens pages in headless Chromium.
module internal Trap.Tests.Browser

open System
open System.Collections.Concurrent
open System.IO
open System.Threading.Tasks
open Expecto
open PuppeteerSharp

let private wait (work: Task<'a>) = work.GetAwaiter().GetResult()

let private executable () =
    let named = Environment.GetEnvironmentVariable "TRAP_BROWSER"

    let onPath =
        seq {
            for folder in (string (Environment.GetEnvironmentVariable "PATH")).Split Path.PathSeparator do
                for name in [ "chromium"; "chromium-browser"; "google-chrome"; "chrome.exe"; "msedge.exe" ] ->
                    Path.Combine(folder, name)
        }

    if String.IsNullOrEmpty named then
        Seq.tryFind File.Exists onPath
    else
        Some named

let private launch path =
    let flags =
        [|
            "--disable-gpu"
            "--disable-quic"
            "--disable-background-networking"
            "--disable-component-update"
            // Chromium refuses to run as root with its sandbox on.
            if OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess then
                "--no-sandbox"
        |]

    // The long waits are for busy build machines.
    let options =
        LaunchOptions(ExecutablePath = path, Headless = true, Args = flags, Timeout = 180_000)

    wait (Puppeteer.LaunchAsync options)

/// One browser with one tab. Skips the test where there is no browser.
type Tab() =
    let browser =
        match executable () with
        | Some path -> launch path
        | None -> skiptest "no Chromium on PATH; install it, or name a browser in TRAP_BROWSER"

    let page = wait (browser.NewPageAsync())
    let faults = ConcurrentQueue<string>()
    let mutable address = ""

    do
        page.DefaultTimeout <- 180_000
        page.PageError.Add(fun error -> faults.Enqueue error.Message)

        page.Console.Add(fun entry ->
            if entry.Message.Type = ConsoleType.Error then
                faults.Enqueue entry.Message.Text)

        page.Request.Add(fun sent ->
            if sent.Request.Url <> address && not (sent.Request.Url.StartsWith "data:") then
                faults.Enqueue $"requested %s{sent.Request.Url}")

        page.Dialog.Add(fun opened ->
            faults.Enqueue $"opened a dialog: %s{opened.Dialog.Message}"
            opened.Dialog.Dismiss() |> ignore)

    /// Errors, dialogs and requests so far.
    member _.Faults = List.ofSeq faults

    member _.Open(path: string, width: int) =
        address <- Uri(path).AbsoluteUri
        page.SetViewportAsync(ViewPortOptions(Width = width, Height = 900)).Wait()
        wait (page.GoToAsync address) |> ignore

    member _.Evaluate<'a>(script: string) =
        wait (page.EvaluateExpressionAsync<'a> script)

    /// The visible text of each match, with a bar between table cells.
    member _.Texts(selector: string) =
        let script =
            "s => [...document.querySelectorAll(s)].map(e => e.innerText ?? e.textContent)"

        [
            for text in wait (page.EvaluateFunctionAsync<string array>(script, selector)) ->
                Text.RegularExpressions.Regex.Replace(text.Trim(), @"\s*\t\s*", "|")
        ]

    member _.Click(selector: string) = page.ClickAsync(selector).Wait()

    member _.ClickAt(x: float, y: float) =
        page.Mouse.ClickAsync(decimal x, decimal y).Wait()

    /// Goes to another page, and comes back by the browser's Back.
    member _.LeaveAndReturn() =
        wait (page.GoToAsync "data:text/html,elsewhere") |> ignore
        wait (page.GoBackAsync()) |> ignore

    member _.AsPrinted() =
        page.EmulateMediaTypeAsync(Media.MediaType.Print).Wait()

    member _.Focus(selector: string) = page.FocusAsync(selector).Wait()

    /// Replaces what a field holds, key by key.
    member _.Type(selector: string, text: string) =
        page.EvaluateFunctionAsync("s => document.querySelector(s).select()", selector).Wait()
        page.TypeAsync(selector, text).Wait()

    /// Replaces it at one stroke.
    member _.Paste(selector: string, text: string) =
        page.FocusAsync(selector).Wait()
        page.EvaluateFunctionAsync("s => document.querySelector(s).select()", selector).Wait()
        page.Keyboard.SendCharacterAsync(text).Wait()

    member _.Press(key: string) = page.Keyboard.PressAsync(key).Wait()

    member _.Select(selector: string, value: string) =
        page.SelectAsync(selector, value).Wait()

    interface IDisposable with
        member _.Dispose() = browser.CloseAsync().Wait()
