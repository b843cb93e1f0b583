//! Encodes one-dimensional barcodes.

use anyd::codes::{
    codabar::CodabarEncoder, code39::Code39Encoder, code93::Code93Encoder, itf::ItfEncoder,
};
use anyd::traits::Encode;

use super::{BarcodeError, Encoded, Linear, Symbology, code128, gs1, modules, retail};

/// Encodes any linear symbology, except CODE128 with its code sets spelt out: `code128` does that.
pub fn encode(symbology: Symbology, data: &[u8]) -> Encoded<Linear> {
    if data.is_empty() {
        return Err(BarcodeError::Empty);
    }
    // CODABAR checks its own bytes, because its old stop characters are allowed only at the end.
    if symbology != Symbology::Codabar
        && let Some(&byte) = data.iter().find(|&&byte| !symbology.allows(byte))
    {
        return Err(BarcodeError::Byte(byte));
    }
    match symbology {
        Symbology::UpcA | Symbology::UpcE | Symbology::Ean13 | Symbology::Ean8 => {
            retail::encode(symbology, data)
        }
        Symbology::Codabar => codabar(data),
        Symbology::Code39 => code39(data),
        Symbology::Code93 => code93(data),
        Symbology::Code128Auto => code128::automatic(data),
        Symbology::Gs1128 => gs1::gs1_128(data),
        Symbology::Itf => itf(data),
        _ => gs1::databar(symbology, data),
    }
}

fn with_two_widths(encoder: &impl Encode, symbol: &anyd::Symbol, data: &[u8]) -> Encoded<Linear> {
    let bars = modules(&encoder.encode(symbol)?);
    Ok(Linear {
        two_widths: true,
        ..Linear::new(bars, String::from_utf8_lossy(data).into_owned())
    })
}

fn itf(data: &[u8]) -> Encoded<Linear> {
    if data.len() % 2 == 1 {
        return Err(BarcodeError::OddDigit);
    }
    let encoder = ItfEncoder::new();
    let adds_check_digit = false;
    with_two_widths(&encoder, &encoder.build(data, adds_check_digit)?, data)
}

fn code39(data: &[u8]) -> Encoded<Linear> {
    let data = data.strip_prefix(b"*").unwrap_or(data);
    let data = data.strip_suffix(b"*").unwrap_or(data);
    if data.contains(&b'*') {
        return Err(BarcodeError::Takes(
            "* only as its first and last character",
        ));
    }
    let encoder = Code39Encoder::new();
    let (full_ascii, adds_check_digit) = (false, false);
    let symbol = encoder.build(data, full_ascii, adds_check_digit)?;
    let linear = with_two_widths(&encoder, &symbol, data)?;
    Ok(Linear {
        caption: format!("*{}*", linear.data),
        ..linear
    })
}

fn codabar(data: &[u8]) -> Encoded<Linear> {
    let upper = data.to_ascii_uppercase();
    let [start @ b'A'..=b'D', body @ .., stop] = upper.as_slice() else {
        return Err(BarcodeError::Takes(
            "A, B, C or D as its first and last character",
        ));
    };
    if body.iter().any(u8::is_ascii_alphabetic) {
        return Err(BarcodeError::Takes(
            "letters only as its first and last character",
        ));
    }
    // T, N, * and E are older names of the same four patterns.
    let stop = match stop {
        b'T' => b'A',
        b'N' => b'B',
        b'*' => b'C',
        b'E' => b'D',
        other => *other,
    };
    let encoder = CodabarEncoder::new();
    with_two_widths(&encoder, &encoder.build(*start, body, stop)?, data)
}

fn code93(data: &[u8]) -> Encoded<Linear> {
    let encoder = Code93Encoder::new();
    let full_ascii = true;
    let bars = modules(&encoder.encode(&encoder.build(data, full_ascii)?)?);
    Ok(Linear {
        caption: code93_caption(data),
        ..Linear::new(bars, String::from_utf8_lossy(data).into_owned())
    })
}

/// Start and stop show as white squares. A control character shows as a black square and the letter
/// that encodes it.
fn code93_caption(data: &[u8]) -> String {
    let mut caption = String::from('□');
    for &byte in data {
        match byte {
            0 => caption.push_str("■U"),
            1..=26 => caption.extend(['■', char::from(b'@' + byte)]),
            27..=31 => caption.extend(['■', char::from(b'A' + byte - 27)]),
            127 => caption.push_str("■T"),
            _ => caption.push(byte.into()),
        }
    }
    caption.push('□');
    caption
}
