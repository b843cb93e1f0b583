//! Behaviours that some models have and others lack.

use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Quirk {
    /// `"0"`, `"1"`… (48, 49…) are taken for 0, 1… where a parameter picks from a list.
    DigitParameters,
    /// While off line, the printer reads no commands. Other models read on until something has to print.
    StopsReadingOffline,
    /// `ESC @` reads the switches again.
    InitializeReadsSwitches,
    /// `ESC @` leaves automatic status back as it is.
    InitializeKeepsAsb,
    /// Shift-JIS is decoded only while kanji mode is on. Other models decode it whenever it is selected.
    ShiftJisNeedsKanjiMode,
    /// Single bytes among Shift-JIS are from the code page. On others they are always katakana.
    ShiftJisKeepsCodePage,
    /// In JIS kanji mode all text is read in pairs, spaces and katakana too.
    JisPairsEveryByte,
    /// `FS 2` takes only the JIS or Shift-JIS codes. Other models take the codes from FE A1 up, in every language.
    OnlyJapaneseExternalCodes,
    /// `FS S` sets one spacing for standard mode and page mode. Others keep one for each.
    OneKanjiSpacing,
    /// `ESC !` and `FS !` underline with 2 dots, not with the thickness last chosen.
    ThickModeUnderline,
    /// A tab position past the print area starts a new line.
    TabPastAreaWraps,
    /// `GS L` past the printable width is ignored, not cut down.
    WideMarginIgnored,
    /// `GS W` is cut down to the room beside the margin when it is set, and stays so if the margin shrinks.
    AreaWidthCutWhenSet,
    /// `ESC *` widens the print area to fit.
    BitImageWidensArea,
    /// 8-dot bit images are not made three times as tall.
    FlatEightDotImages,
    /// A stored image that meets text in the line prints that line first. Others ignore it.
    ImagePrintsLineFirst,
    /// A stored image is clipped at a whole byte past the print area.
    ImageClippedByByte,
    /// `ESC &` clears the download image, and `GS *` the download characters.
    CharactersAndImageShareMemory,
    /// One set of download characters serves both fonts.
    OneDownloadSet,
    /// `FS q` ends with a reset.
    NvImageResets,
    /// A macro is only stored while it is defined, and runs once when the definition ends.
    MacroRunsAfterDefinition,
    /// `ESC t` does nothing while double-byte mode is on.
    CodePageLockedByKanji,
    /// The page is one dot narrower than the head.
    PageOneDotNarrower,
    /// `CAN` in page mode also returns to the start of the area.
    CancelReturnsToStart,
    /// In page mode a barcode stands on the text's baseline even before that has been placed, and may lose its top.
    PageBarcodeStandsOnBaseline,
    /// In page mode `GS /` goes on to the next line.
    PageImageEndsLine,
    /// NUL-ended UPC and EAN data ends by itself at full length.
    FixedLengthEndsBarcode,
    /// CODE39 data may carry its own `*` at each end.
    Code39TakesStars,
    /// CODABAR may start and stop with `a` to `d`.
    LowerCaseCodabar,
    /// Control characters leave no space in a barcode's caption.
    CaptionDropsControls,
    /// CODABAR may stop with `*`, `E`, `N` or `T`.
    OldCodabarStops,
    /// FEED feeds a ticket, cuts it and presents it.
    FeedCutsTicket,
    /// New paper is pulled in only while auto-loading is on. Other models with a presenter always pull it in.
    LoadsOnlyWithAutoLoad,
    /// With marked paper, power-on finds a mark, cuts and ejects.
    PowerOnFindsMark,
    /// XOFF is sent when it goes off line, as well as when the buffer fills.
    XoffWhenOffline,
    /// An overrun or a line error stores `?`.
    LineErrorStoresQuestionMark,
    /// With DTR/DSR control, a reply waits until the host raises DSR.
    RepliesWaitForDsr,
    /// It is also sold with Ethernet, so data over TCP is not slowed to the baud rate.
    TcpIsEthernet,
    /// `ESC \` cannot move backwards.
    NoBackwardMove,
    /// `ESC $` is ignored once the line holds something.
    PositionOnlyAtLineStart,
    /// It has no cutter, yet `GS V 65` feeds by its parameter. `GS V 66` does not.
    OnlyFullCutFeeds,
    /// An `LF` straight after `GS v 0` is dropped.
    RasterDropsLineFeed,
    /// After the NUL-ended form of `GS k`, `GS H`, `GS h` and `GS w` return to their defaults.
    NulEndedBarcodeResets,
    /// In page mode a line feed moves by the line spacing, however tall the line is.
    PageLineFeedIgnoresHeight,
    /// In page mode `ESC *` goes on in the next line when it reaches the edge of the area.
    PageBitImageWraps,
    /// Each character of a CODE39 caption stands under its own bars.
    SpreadCode39Caption,
    /// `GS ( L` takes pictures of 16 tones.
    MultiTone,
    /// Opening the cover while the paper moves is an error. Closing the cover clears the error.
    CoverOpenInPrintIsError,
    /// 7Fh prints a euro sign. On others it is a space.
    EuroAt7F,
    /// 7Fh and FFh take no room in the line. On others they are spaces.
    BlankCodesIgnored,
    /// Text that is upside down, or in a page that is turned, gets no underline.
    TurnedTextNotUnderlined,
    /// `GS W` with a width of 0 selects the whole width.
    ZeroAreaWidthIsFull,
}

/// What `HT` does when the line is full.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum FullLineTab {
    /// It prints the line, and moves to the first tab position of the next.
    #[default]
    WrapsThenTabs,
    /// It prints the line, and stays at the start of the next. A line counts as full once it has no
    /// room for another character.
    OnlyWraps,
    Ignored,
}
