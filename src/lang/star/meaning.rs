//! A command's parameters in words. The command's title, from the table, goes before them.

use super::command::*;
use crate::device::composer::Font;
use crate::raster::Scale;
use crate::text::{hex, on_off, plural, quoted};
use crate::units::Dots;

impl StarCommand<'_> {
    /// The parameters in words. The string is empty if the title leaves nothing to add.
    pub fn details(&self) -> String {
        match self {
            Self::Style(command) => style(*command),
            Self::Characters(command) => characters(*command),
            Self::Layout(command) => layout(*command),
            Self::Feed(StarFeed::Lines(count @ 2..)) => plural((*count).into(), "line"),
            Self::Feed(StarFeed::Dots(rows)) => dots(*rows),
            Self::Page(command) => page(*command),
            Self::Picture(command) => picture(command),
            Self::Barcode(command) => barcode(command),
            Self::Symbol(command) => symbol(command),
            Self::Raster(command) => raster(*command),
            Self::Machine(command) => machine(*command),
            Self::Status(command) => status(*command),
            Self::Nothing => "changes nothing on the paper".into(),
            Self::NotEmulated(_) => "not emulated".into(),
            Self::Feed(_) | Self::RealTime(_) | Self::Initialize => String::new(),
        }
    }
}

fn dots(length: Dots) -> String {
    format!("{length} dot{}", if length == Dots::ONE { "" } else { "s" })
}

fn or_automatic(count: Option<u8>) -> String {
    count.map_or("automatic".into(), |count| count.to_string())
}

fn stops(positions: &[u8], unit: &str) -> String {
    if positions.is_empty() {
        return "none".into();
    }
    let numbers: Vec<_> = positions.iter().map(u8::to_string).collect();
    format!("{unit} {}", numbers.join(", "))
}

fn style(command: StarStyle) -> String {
    match command {
        StarStyle::Font(Font::C) => "the third font".into(),
        StarStyle::Font(font) => format!("{font:?}"),
        StarStyle::Size {
            width: Some(width),
            height: Some(height),
        } => {
            format!("height ×{height}, width ×{width}")
        }
        StarStyle::Size { width, height } => format!("×{}", width.or(height).unwrap_or(1)),
        StarStyle::Emphasis(on)
        | StarStyle::Reverse(on)
        | StarStyle::Underline(on)
        | StarStyle::Overline(on)
        | StarStyle::UpsideDown(on)
        | StarStyle::SlashedZero(on) => on_off(on).into(),
        StarStyle::Spacing(spacing) => dots(spacing),
        StarStyle::FullWidthKanjiSpacing(sides) | StarStyle::HalfWidthKanjiSpacing(sides) => {
            format!("{} left, {} right", dots(sides.left), dots(sides.right))
        }
        StarStyle::Density(density) => format!("{}%", density.0),
    }
}

fn characters(command: StarCharacters<'_>) -> String {
    match command {
        StarCharacters::CodePage(page) => page.to_string(),
        StarCharacters::Utf8Page => "UTF-8".into(),
        StarCharacters::WideAmbiguous(wide) => {
            let width = if wide { "full" } else { "half" };
            format!("characters of ambiguous width are {width} width")
        }
        StarCharacters::International(set) => format!("{set:?}"),
        StarCharacters::Utf8(on)
        | StarCharacters::Jis(on)
        | StarCharacters::ShiftJis(on)
        | StarCharacters::DownloadSet(on) => on_off(on).into(),
        StarCharacters::Define {
            code,
            rows: Some(_),
        } => format!("define {}", quoted(&[code])),
        StarCharacters::Define { code, rows: None } => format!("delete {}", quoted(&[code])),
        StarCharacters::DefineKanji { code, .. } => hex(&code),
    }
}

fn layout(command: StarLayout<'_>) -> String {
    match command {
        StarLayout::LineSpacing(length)
        | StarLayout::PageLength(length)
        | StarLayout::Relative(length) => dots(length),
        StarLayout::Align(alignment) => format!("{alignment:?}").to_lowercase(),
        StarLayout::LeftMargin(columns) | StarLayout::RightMargin(columns) => {
            format!("{} from the left edge", plural(columns.into(), "character"))
        }
        StarLayout::Absolute(x) => format!("{} from the left margin", dots(x)),
        StarLayout::Tab => String::new(),
        StarLayout::TabStops(columns) => stops(columns, "columns"),
        StarLayout::VerticalTabStops(lines) => stops(lines, "lines"),
        StarLayout::PageLines(lines) => plural(lines.into(), "line"),
    }
}

fn page(command: StarPage) -> String {
    match command {
        StarPage::Direction(turn) => format!("turned {turn:?}").to_lowercase(),
        StarPage::Area(area) => {
            format!(
                "{} × {} dots at ({}, {})",
                area.width, area.height, area.x, area.y
            )
        }
        StarPage::Baseline(rows) | StarPage::MoveBaseline(rows) => dots(rows),
        StarPage::Begin | StarPage::Discard | StarPage::Print { .. } | StarPage::ClearArea => {
            String::new()
        }
    }
}

fn picture(command: &StarPicture<'_>) -> String {
    match command {
        StarPicture::InLine(data, scale) => size_of_picture(*data, *scale),
        StarPicture::Block(data) => size_of_picture(*data, Scale::NORMAL),
        StarPicture::DefineLogos { logos, .. } => plural(logos.len(), "logo"),
        StarPicture::PrintLogo(number, scale) => {
            format!("number {number}, {}×{}", scale.x, scale.y)
        }
        StarPicture::DefineGraphics(key, data) => {
            format!(
                "define {}, {}",
                quoted(key),
                size_of_picture(*data, Scale::NORMAL)
            )
        }
        StarPicture::DeleteGraphics(None) => "delete all".into(),
        StarPicture::DeleteGraphics(Some(key)) => format!("delete {}", quoted(key)),
        StarPicture::PrintGraphics(key, scale) => {
            format!("print {}, {}×{}", quoted(key), scale.x, scale.y)
        }
    }
}

fn size_of_picture(picture: PictureData<'_>, scale: Scale) -> String {
    let (width, height) = match picture {
        PictureData::Rows { width, data } => {
            (width.count(), data.len() / width.count().div_ceil(8))
        }
        PictureData::Columns { bytes, data } => (data.len() / bytes, 8 * bytes),
        PictureData::Packed { size, .. } => (size.width.count(), size.height.count()),
    };
    format!(
        "{} × {} dots",
        width * usize::from(scale.x),
        height * usize::from(scale.y)
    )
}

fn barcode(command: &StarBarcode<'_>) -> String {
    let mut details = format!(
        "{} {}, {} high, narrowest bar {}",
        command.symbology,
        quoted(command.data),
        dots(command.height),
        command.widths.narrow
    );
    if command.caption {
        details += ", with its caption";
    }
    if !command.feeds {
        details += ", with no feed";
    }
    details
}

fn symbol(command: &StarSymbol<'_>) -> String {
    match command {
        StarSymbol::QrModel(number) | StarSymbol::Pdf417Level(number) => number.to_string(),
        StarSymbol::QrLevel(level) => format!("{level:?}"),
        StarSymbol::QrCell(size) | StarSymbol::Pdf417Module(size) => dots((*size).into()),
        StarSymbol::Pdf417Shape(Pdf417Shape::Ratio { height, width }) => {
            format!("height to width as {height} to {width}")
        }
        StarSymbol::Pdf417Shape(Pdf417Shape::Fixed { rows, columns }) => {
            format!(
                "rows {}, columns {}",
                or_automatic(*rows),
                or_automatic(*columns)
            )
        }
        StarSymbol::Pdf417RowHeight(modules) => plural((*modules).into(), "module"),
        StarSymbol::Store(_, blocks) => quoted(&blocks.concat()),
        StarSymbol::Print(_) | StarSymbol::Ask(_) => String::new(),
    }
}

fn raster(command: StarRaster<'_>) -> String {
    match command {
        StarRaster::Row { dots, .. } => format!("{} dots", 8 * dots.len()),
        StarRaster::MoveDown(length)
        | StarRaster::PageLength(Some(length))
        | StarRaster::LeftMargin(length)
        | StarRaster::RightMargin(length) => dots(length),
        StarRaster::PageLength(None) => "continuous".into(),
        StarRaster::SetEnding(_, None) => "the default".into(),
        StarRaster::SetEnding(_, Some(PageEnding::Stay)) => "print only".into(),
        StarRaster::SetEnding(_, Some(PageEnding::FeedToCutter)) => "feed to the cutter".into(),
        StarRaster::SetEnding(_, Some(PageEnding::Cut(kind))) => cut(kind),
        StarRaster::Drawers { first, second } => {
            format!("drawer 1 {}, drawer 2 {}", on_off(first), on_off(second))
        }
        _ => String::new(),
    }
}

fn cut(kind: StarCut) -> String {
    let blade = if kind.partial { "partial" } else { "full" };
    let place = if kind.feeds {
        "after feeding to the cutter"
    } else {
        "where the paper stands"
    };
    format!("{blade} cut, {place}")
}

fn machine(command: StarMachine) -> String {
    match command {
        StarMachine::Cut(kind) => cut(kind),
        StarMachine::FirstDrawerTimes { on_ms, off_ms } => {
            format!("{} ms on, {} ms off", on_ms.0, off_ms.0)
        }
        StarMachine::Buzz(beep) => format!("{} ms", beep.on_ms.0),
        StarMachine::BuzzerTime { terminal, on_ms } => {
            format!("terminal {}, {} ms on", terminal + 1, on_ms.0)
        }
        StarMachine::RingBuzzer { terminal, count } => {
            format!(
                "terminal {}, {}",
                terminal + 1,
                plural(count.into(), "time")
            )
        }
        StarMachine::FirstDrawer | StarMachine::SecondDrawer | StarMachine::ResetAndSelfTest => {
            String::new()
        }
    }
}

fn status(command: StarStatus) -> String {
    match command {
        StarStatus::Conditions(Some(conditions)) => format!(
            "at each change {}, on connecting {}",
            on_off(conditions.on_change),
            on_off(conditions.on_connect)
        ),
        StarStatus::Conditions(None) => "as the factory set it".into(),
        StarStatus::SendFrame => "send it now".into(),
        StarStatus::ReadCounter(_) => "send the counter".into(),
        StarStatus::AdvanceCounter(_) => "finish printing, count, and send the counter".into(),
        StarStatus::ClearCounter => "clear the counter".into(),
        StarStatus::BeginDocument => "start a document".into(),
        StarStatus::EndDocument => "end the document".into(),
        StarStatus::SetDataTimeout(Some(seconds)) => format!("time out after {seconds} s"),
        StarStatus::SetDataTimeout(None) => "the factory's timeout".into(),
        StarStatus::ReadDataTimeout => "send the timeout".into(),
        StarStatus::CountBlock | StarStatus::ClearBlockCount | StarStatus::Version => String::new(),
    }
}
