//! A command's parameters in words. The command's title, from the table, goes before them.

use super::command::*;
use crate::raster::Turn;
use crate::text::{hex, on_off, plural, quoted};
use crate::units::{Dots, Motion};

fn units(Motion(count): Motion) -> String {
    format!("{count} unit{}", if count == 1 { "" } else { "s" })
}

fn image(image: Image<'_>) -> String {
    let (width, height) = image.size();
    format!("{width} × {height} dots")
}

fn or_automatic(count: Option<u8>) -> String {
    count.map_or("automatic".into(), |count| count.to_string())
}

fn thick(dots: u8) -> String {
    if dots == 0 {
        "off".into()
    } else {
        format!("{} thick", plural(dots.into(), "dot"))
    }
}

impl Command<'_> {
    /// The parameters in words. The string is empty if the command's title says it all.
    pub fn details(&self) -> String {
        match self {
            Self::Nothing => "changes nothing on this model".into(),
            Self::NotEmulated(_) => "not emulated".into(),
            Self::Kiosk(command) => kiosk(*command),
            Self::SetUp(command) => set_up(*command),
            Self::Draw(command) => drawing(*command),
            Self::Initialize => String::new(),
            Self::Select(true) => "selected".into(),
            Self::Select(false) => "deselected, so data is dropped".into(),
            Self::Style(command) => style(*command),
            Self::Layout(command) => layout(*command),
            Self::Feed(FeedCommand::Lines(lines) | FeedCommand::BackLines(lines)) => {
                plural((*lines).into(), "line")
            }
            Self::Feed(FeedCommand::Forward(length) | FeedCommand::Backward(length)) => {
                units(*length)
            }
            Self::Feed(_) => String::new(),
            Self::Page(command) => page(*command),
            Self::Picture(command) => picture(*command),
            Self::Define(command) => define(command),
            Self::Barcode(command) => barcode(command),
            Self::Symbol(command) => symbol(*command),
            Self::Macro(MacroCommand::BeginOrEnd)
            | Self::Counter(CounterCommand::Print)
            | Self::Rule(RuleCommand::Clear | RuleCommand::PrintRow) => String::new(),
            Self::Macro(MacroCommand::Run {
                times,
                ticks,
                on_feed,
            }) => {
                format!(
                    "{}, delay {ticks}{}",
                    plural((*times).into(), "time"),
                    if *on_feed { ", each on FEED" } else { "" }
                )
            }
            Self::Counter(CounterCommand::Format { digits, padding }) => {
                format!("{}, {padding:?}", plural((*digits).into(), "digit"))
            }
            Self::Counter(CounterCommand::Set(fields)) => counter_fields(*fields),
            Self::Rule(RuleCommand::BufferB(false)) => "A".into(),
            Self::Rule(RuleCommand::BufferB(true)) => "B".into(),
            Self::Rule(RuleCommand::Write(first, last)) => format!("dots {first} to {last}"),
            Self::Rule(RuleCommand::Enable(on)) => on_off(*on).into(),
            Self::Form(
                FormCommand::Record(n)
                | FormCommand::EndRecording(n)
                | FormCommand::Overlay(n)
                | FormCommand::EndOverlay(n),
            ) => {
                format!("form {n}")
            }
            Self::Hardware(command) => hardware(*command),
            Self::Ask(command) => ask(*command),
            Self::RealTime(command) => command.details(),
        }
    }
}

fn counter_fields(fields: [Option<u16>; 5]) -> String {
    let names = ["from", "to", "step", "repeats", "value"];
    let mut given = Vec::new();
    for (name, field) in names.into_iter().zip(fields) {
        if let Some(value) = field {
            given.push(format!("{name} {value}"));
        }
    }
    given.join(", ")
}

fn style(command: StyleCommand) -> String {
    let flag = |on: bool, name: &'static str| if on { name } else { "" };
    match command {
        StyleCommand::PrintMode {
            font,
            emphasis,
            scale,
            underline,
        } => {
            format!(
                "font {font:?}, {scale}{}{}",
                flag(emphasis, ", emphasis"),
                flag(underline, ", underline")
            )
        }
        StyleCommand::KanjiMode { scale, underline } => {
            format!("{scale}{}", flag(underline, ", underline"))
        }
        StyleCommand::Font(font) | StyleCommand::WesternFont(font) => format!("font {font:?}"),
        StyleCommand::DownloadFont => "the download characters".into(),
        StyleCommand::AsianFont => "the double-byte font".into(),
        StyleCommand::Size(scale) | StyleCommand::KanjiSize(scale) => scale.to_string(),
        StyleCommand::DoubleWidth(on) => format!("double width {}", on_off(on)),
        StyleCommand::DownloadSet(on) => format!("download characters {}", on_off(on)),
        StyleCommand::DoubleWidthForLine(_) => String::new(),
        StyleCommand::Emphasis(on)
        | StyleCommand::DoubleStrike(on)
        | StyleCommand::Reverse(on)
        | StyleCommand::UpsideDown(on)
        | StyleCommand::Rotate(on)
        | StyleCommand::Kanji(on) => on_off(on).into(),
        StyleCommand::Underline(thickness) | StyleCommand::KanjiUnderline(thickness) => {
            thick(thickness)
        }
        StyleCommand::Spacing(length) => units(length),
        StyleCommand::KanjiSpacing(left, right) => {
            format!("{} before, {} after", units(left), units(right))
        }
        StyleCommand::CodePage(page) => page.to_string(),
        StyleCommand::Utf8(on) => format!("UTF-8 {}", on_off(on)),
        StyleCommand::International(set) => format!("{set:?}"),
        StyleCommand::KanjiCode(code) => code.to_string(),
        StyleCommand::Density(density) => format!("density {}%", density.0),
    }
}

fn layout(command: LayoutCommand<'_>) -> String {
    match command {
        LayoutCommand::Tab | LayoutCommand::Backspace => String::new(),
        LayoutCommand::LineSpacingInDots(dots) => format!("{dots} dots"),
        LayoutCommand::TabStops([]) => "none".into(),
        LayoutCommand::TabStops(columns) => format!("columns {columns:?}"),
        LayoutCommand::Absolute(length)
        | LayoutCommand::Indent(length)
        | LayoutCommand::Relative(length)
        | LayoutCommand::LeftMargin(length)
        | LayoutCommand::AreaWidth(length) => units(length),
        LayoutCommand::Align(alignment) => format!("{alignment:?}").to_lowercase(),
        LayoutCommand::LineSpacing(length) => length.map_or("the default".into(), units),
        LayoutCommand::MotionUnits(both) => {
            let [x, y] = both
                .map(|unit| unit.map_or("the default".into(), |unit| format!("1/{} inch", unit.0)));
            format!("{x} across, {y} along")
        }
        LayoutCommand::PageLines(lines) => plural(lines.into(), "line"),
        LayoutCommand::Restart { print } => {
            if print { "printing it" } else { "dropping it" }.into()
        }
    }
}

fn page(command: PageCommand) -> String {
    match command {
        PageCommand::Begin
        | PageCommand::Discard
        | PageCommand::Print { .. }
        | PageCommand::Cancel => String::new(),
        PageCommand::Area([x, y, width, height]) => {
            format!("{} × {} at ({}, {})", width.0, units(height), x.0, y.0)
        }
        PageCommand::Direction(Turn::None) => "left to right".into(),
        PageCommand::Direction(Turn::Left) => "bottom to top".into(),
        PageCommand::Direction(Turn::Half) => "right to left".into(),
        PageCommand::Direction(Turn::Right) => "top to bottom".into(),
        PageCommand::Absolute(length) | PageCommand::Relative(length) => units(length),
        PageCommand::Line {
            thickness,
            from: (x1, y1),
            to: (x2, y2),
        } => format!("({x1}, {y1}) to ({x2}, {y2}), {}", thick(thickness)),
    }
}

fn picture(command: PictureCommand<'_>) -> String {
    match command {
        PictureCommand::BitImage(dots, scale) | PictureCommand::Raster(dots, scale) => {
            format!("{}, {scale}", image(dots))
        }
        PictureCommand::Buffer(dots, scale) => {
            format!("put {} in the print buffer, {scale}", image(dots))
        }
        PictureCommand::BufferTone(plane, dots, scale) => format!(
            "put tone plane {} of {} in the print buffer, {scale}",
            plane + 1,
            image(dots)
        ),
        PictureCommand::FullWidth(dots) => image(dots),
        PictureCommand::PrintBuffered => "print the buffered picture".into(),
        PictureCommand::Download(scale) => scale.to_string(),
        PictureCommand::Nv(number, scale) => format!("number {number}, {scale}"),
        PictureCommand::Graphics(area, key, scale) => {
            format!("print {area} {}, {scale}", quoted(&key))
        }
    }
}

fn define(command: &DefineCommand<'_>) -> String {
    match command {
        DefineCommand::Characters { first, glyphs } => {
            format!("{} from {first:02X}h", plural(glyphs.len(), "character"))
        }
        DefineCommand::CancelCharacter(code) => format!("{code:02X}h"),
        DefineCommand::External { code, .. } => hex(code),
        DefineCommand::ImageNumber(number) => number.to_string(),
        DefineCommand::Image(dots) => image(*dots),
        DefineCommand::NvImages { images, .. } => plural(images.len(), "image"),
        DefineCommand::Graphics(area, key, dots) => {
            format!("store {} as {area} {}", image(*dots), quoted(key))
        }
        DefineCommand::BmpFile { area, key, .. } => format!("store it as {area} {}", quoted(key)),
        DefineCommand::Logo(number, dots) => format!("number {number}, {}", image(*dots)),
        DefineCommand::DeleteGraphics(area, None) => format!("delete all {area}"),
        DefineCommand::DeleteGraphics(area, Some(key)) => format!("delete {area} {}", quoted(key)),
        DefineCommand::ReserveCharacters(on) | DefineCommand::ReserveExternal(on) => {
            if *on { "reserve" } else { "free" }.into()
        }
    }
}

fn barcode(command: &BarcodeCommand<'_>) -> String {
    match command {
        BarcodeCommand::Height(Dots(dots)) | BarcodeCommand::Indent(Dots(dots)) => {
            format!("{dots} dots")
        }
        BarcodeCommand::Width(n) => n.to_string(),
        BarcodeCommand::Captions(captions) => match (captions.above, captions.below) {
            (false, false) => "none".into(),
            (true, false) => "above".into(),
            (false, true) => "below".into(),
            (true, true) => "above and below".into(),
        },
        BarcodeCommand::CaptionFont(font) => format!("font {font:?}"),
        BarcodeCommand::Print {
            symbology, data, ..
        } => format!("{symbology} {}", quoted(data)),
    }
}

fn qr_model(model: QrModel) -> &'static str {
    match model {
        QrModel::One => "QR model 1",
        QrModel::Two => "QR model 2",
        QrModel::Micro => "Micro QR",
    }
}

fn symbol(command: SymbolCommand<'_>) -> String {
    let option = match command {
        SymbolCommand::Store(family, data) => {
            return format!("store {} for {family}", quoted(data));
        }
        SymbolCommand::StoreLinear(_, data) => {
            return format!("store {} for the barcode of a composite", quoted(data));
        }
        SymbolCommand::PrintStored(family) => return format!("print the stored {family}"),
        SymbolCommand::AskSize(family) => return format!("send the size of the stored {family}"),
        SymbolCommand::Print(matrix, _, data) => {
            return format!("{} {}", matrix.symbology(), quoted(data));
        }
        SymbolCommand::Set(option) => option,
    };
    match option {
        SymbolOption::Cell(family, dots) => {
            format!("{family} modules of {}", plural(dots.into(), "dot"))
        }
        SymbolOption::LargeCells(large) => if large { "large" } else { "normal" }.into(),
        SymbolOption::QrModel(model) => qr_model(model).into(),
        SymbolOption::QrCellAndModel(dots, model) => {
            format!(
                "{}, modules of {}",
                qr_model(model),
                plural(dots.into(), "dot")
            )
        }
        SymbolOption::QrVersion(version) => format!("QR version {}", or_automatic(version)),
        SymbolOption::CompositeCaption(None) => "no caption under a composite".into(),
        SymbolOption::CompositeCaption(Some(font)) => {
            format!("a composite's caption in font {font:?}")
        }
        SymbolOption::QrLevel(level) => format!("QR error level {level:?}"),
        SymbolOption::Pdf417Columns(count) => format!("PDF417 columns {}", or_automatic(count)),
        SymbolOption::Pdf417Rows(count) => format!("PDF417 rows {}", or_automatic(count)),
        SymbolOption::Pdf417RowHeight(modules) => format!("PDF417 rows {modules} modules tall"),
        SymbolOption::Pdf417Correction(correction) => {
            format!("PDF417 error correction {correction:?}")
        }
        SymbolOption::Pdf417Truncated(on) => format!("truncated PDF417 {}", on_off(on)),
        SymbolOption::Pdf417Shape {
            rows,
            columns,
            cell,
            ..
        } => {
            format!(
                "rows {}, columns {}, cells of {} × {} dots",
                or_automatic(rows),
                or_automatic(columns),
                cell.x,
                cell.y
            )
        }
        SymbolOption::MaxiCodeMode(mode) => format!("MaxiCode mode {mode}"),
        SymbolOption::StackedWidth(dots) => format!("stacked DataBar up to {dots} dots wide"),
        SymbolOption::AztecSize { compact, layers } => {
            format!(
                "{} Aztec, layers {}",
                if compact { "compact" } else { "full-range" },
                or_automatic(layers)
            )
        }
        SymbolOption::AztecCorrection(percent) => format!("Aztec error correction {percent}%"),
        SymbolOption::DataMatrixSize(size) => {
            format!(
                "Data Matrix columns {}, rows {}",
                or_automatic(size.columns),
                or_automatic(size.rows)
            )
        }
    }
}

fn hardware(command: HardwareCommand<'_>) -> String {
    match command {
        HardwareCommand::Cut {
            when: CutWhen::Now, ..
        } => "where the paper stands".into(),
        HardwareCommand::Cut {
            when: CutWhen::AfterFeed(more),
            ..
        } => {
            format!("after feeding to the cutter and {} more", units(more))
        }
        HardwareCommand::Cut {
            when: CutWhen::OnArrival(more),
            ..
        } => {
            format!("when the place {} on reaches the cutter", units(more))
        }
        HardwareCommand::Cut {
            when: CutWhen::AtMark,
            ..
        }
        | HardwareCommand::Retract => String::new(),
        HardwareCommand::Pulse(pulse) => pulse.to_string(),
        HardwareCommand::Buzz(beep) => beep.to_string(),
        HardwareCommand::Buttons(on)
        | HardwareCommand::NearEndStops(on)
        | HardwareCommand::RealTimeCommands(on) => on_off(on).into(),
        HardwareCommand::MarkedPaper(marked) => if marked { "marked" } else { "continuous" }.into(),
        HardwareCommand::CutPosition(None) => "keep it through power-off".into(),
        HardwareCommand::CutPosition(Some(dots)) => format!("{dots} dots"),
        HardwareCommand::Labels(format) => {
            format!("{} mm long, {} mm apart", format.length, format.gap)
        }
        HardwareCommand::PresenterMode(mode) => format!("{mode:?}").to_lowercase(),
        HardwareCommand::PresenterTimeout(seconds) => format!("{seconds} s"),
        HardwareCommand::RealTimeFunctions(pairs) => hex(pairs),
        HardwareCommand::TestPrint(TestPrint::HexDump) => "hex dump".into(),
        HardwareCommand::TestPrint(TestPrint::Status) => "status sheet".into(),
        HardwareCommand::TestPrint(TestPrint::Rolling) => "rolling pattern".into(),
    }
}

fn set_up(command: SetUpCommand<'_>) -> String {
    let name_of = |place| {
        if place == LogoPlace::Top {
            "top logo"
        } else {
            "bottom logo"
        }
    };
    match command {
        SetUpCommand::UserMode(true) => "enter".into(),
        SetUpCommand::UserMode(false) => "leave, and reset".into(),
        SetUpCommand::SetMemorySwitches(switches) => {
            let numbers: Vec<u8> = switches.iter().take(8).map(|switch| switch[0]).collect();
            format!("set memory switches {numbers:?}")
        }
        SetUpCommand::AskMemorySwitch(number) => format!("send memory switch {number}"),
        SetUpCommand::SetCustomValues(values) => {
            format!("set {}", plural(values.len(), "customised value"))
        }
        SetUpCommand::AskCustomValue(number) => format!("send customised value {number}"),
        SetUpCommand::SetSerialValue(number, digits) => {
            format!("set serial value {number} to {}", quoted(digits))
        }
        SetUpCommand::AskSerialValue(number) => format!("send serial value {number}"),
        SetUpCommand::AskOther(function) => format!("send the settings of function {function}"),
        SetUpCommand::WriteUserData { address, data } => format!("{} at {address}", quoted(data)),
        SetUpCommand::ReadUserData { address, count } => {
            format!("{} at {address}", plural(count, "byte"))
        }
        SetUpCommand::SetLogo(place, None) => format!("cancel the {}", name_of(place)),
        SetUpCommand::SetLogo(place, Some(logo)) => {
            format!("the {} is {}", name_of(place), quoted(&logo.key))
        }
        SetUpCommand::AskLogo(place) => format!("send the settings of the {}", name_of(place)),
        SetUpCommand::EnableLogo(place, on) => format!("{} {}", name_of(place), on_off(on)),
    }
}

fn kiosk(command: KioskCommand) -> String {
    let verb = |disposal| format!("{disposal:?}").to_lowercase();
    match command {
        KioskCommand::Present {
            timeout_s: Some(seconds),
            then,
        } => format!("present, and {} after {seconds} s", verb(then)),
        KioskCommand::Present {
            timeout_s: None,
            then,
        } => format!("present, and {} when the next ticket starts", verb(then)),
        KioskCommand::Dispose(disposal) => verb(disposal),
        KioskCommand::ShortestTicket(length) => format!("{} mm", length.0),
        KioskCommand::Ask(_) => String::new(),
    }
}

fn drawing(command: DrawCommand) -> String {
    let span =
        |[x1, y1, x2, y2]: [Motion; 4]| format!("({}, {}) to ({}, {})", x1.0, y1.0, x2.0, y2.0);
    match command {
        DrawCommand::Line(ends, _) => format!("a line from {}", span(ends)),
        DrawCommand::Rectangle(corners, _) => format!("a rectangle from {}", span(corners)),
        DrawCommand::HorizontalLine { ends, .. } => {
            format!("a line across from {} to {}", ends[0].0, ends[1].0)
        }
        DrawCommand::VerticalLine(x, Some(_)) => format!("start a line down at {}", x.0),
        DrawCommand::VerticalLine(x, None) => format!("end the line down at {}", x.0),
        DrawCommand::Batch(true) => "what follows is turned over".into(),
        DrawCommand::Batch(false) => "what follows is the right way up".into(),
    }
}

fn ask(command: Question) -> String {
    match command {
        Question::Status(query) => query.to_string(),
        Question::Automatic(changes) => on_off(changes != 0).into(),
        Question::Identity(n) => format!("n = {n}"),
        Question::ProcessId(id) => format!("with {}", quoted(&id)),
        Question::AutomaticFull(bytes) => on_off(bytes != 0).into(),
        Question::OptionStatus => "on".into(),
        Question::Counter(number) => format!("number {number}"),
        Question::NvCapacity => "send the capacity for NV graphics".into(),
        Question::Remaining(area) => format!("send the room left for {area}"),
        Question::KeyCodes(area) => format!("send the key codes of the {area}"),
    }
}

impl RealTime {
    pub fn name(self) -> &'static str {
        match self {
            Self::Status(_) | Self::FullStatus | Self::Reset | Self::ClearError => "DLE EOT",
            Self::Recover { .. } => "DLE ENQ",
            _ => "DLE DC4",
        }
    }

    pub fn details(self) -> String {
        match self {
            Self::Status(n) => format!("send status byte {n}"),
            Self::Recover {
                clear_buffers: true,
            } => "clear the buffers and the error".into(),
            Self::ClearError
            | Self::Recover {
                clear_buffers: false,
            } => "clear the error and go on".into(),
            Self::Reset => "reset the printer".into(),
            Self::Pulse(pulse) => format!("pulse the drawer, {pulse}"),
            Self::PowerOff => "switch off".into(),
            Self::Buzz(beep) => beep.to_string(),
            Self::FullStatus => "send the full status".into(),
            Self::Handshake => "answer the SDK".into(),
            Self::AutomaticStatus => "send the ASB bytes".into(),
            Self::ClearBuffers => "clear the buffers".into(),
        }
    }
}
