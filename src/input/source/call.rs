//! Names and calls: variables, constructors, and the calls that open a connection or send to it.

use super::SourceParser;
use super::dialect::Dialect;
use super::function::sent_value;
use super::lexer::TokenKind;
use super::value::Value;
use crate::input::TextResult;

/// These open, close or wait for a connection. All names here are in lower case.
const CONNECTION_CALLS: &[&str] = &[
    "createconnection",
    "create",
    "settimeout",
    "begin",
    "delay",
    "dispose",
    "destroy",
    "socket_close",
    "dummy",
    "networkprintconnector",
    "fileprintconnector",
    "fileoutputstream",
    "socket",
    "create_connection",
    "connect",
    "dial",
    "open",
    "fopen",
    "fsockopen",
    "tcpclient",
    "getstream",
    "getoutputstream",
    "serial",
    "serialport",
    "usb",
    "network",
    "flush",
    "fflush",
    "close",
    "fclose",
    "sleep",
    "require",
];

/// These send their argument, or add it to the list that they are called on.
const APPEND_CALLS: &[&str] = &[
    "text",
    "print",
    "end",
    "write_all",
    "file_put_contents",
    "sendstringtoprinter",
    "sendbytestoprinter",
    "write",
    "writebyte",
    "writebytes",
    "writestring",
    "writeasync",
    "fwrite",
    "fputs",
    "socket_write",
    "send",
    "sendall",
    "raw",
    "_raw",
    "textraw",
    "push",
    "push_back",
    "append",
    "extend",
    "add",
    "addall",
    "addrange",
];

/// Calls on these write to a log or a console, and not to the printer.
const LOGS: [&str; 6] = ["console", "Console", "Log", "log", "logger", "logging"];

pub fn is_append(name: &str) -> bool {
    APPEND_CALLS.contains(&name.to_ascii_lowercase().as_str())
}

/// A name such as `Encoding.ASCII.GetBytes`, of which the last two parts are enough.
struct Path<'a> {
    qualifier: &'a str,
    name: &'a str,
}

impl<'a> SourceParser<'a> {
    /// An operand that starts with a name.
    pub(super) fn named(&mut self) -> TextResult<'a, Value<'a>> {
        let is_new = self.lexer.take("new") || self.lexer.take("New");
        if self.lexer.token.text == "vec" && self.lexer.peek().text == "!" {
            self.lexer.advance();
            self.lexer.advance();
            return self.list("[", "]");
        }
        let path = self.path();
        if is_new && self.lexer.take("<") {
            while !self.lexer.take(">") && self.lexer.token.kind == TokenKind::Name {
                self.lexer.advance();
            }
        }

        let next = self.lexer.token;
        match next.text {
            "[" if is_new => self.new_array(),
            "{" if is_new => self.list("{", "}"),
            "(" if !next.starts_line => self.call_with_initialiser(&path, is_new),
            _ if matches!(path.qualifier, "Encoding" | "StandardCharsets" | "Charsets") => {
                Ok(Value::Encoding(path.name.to_owned()))
            }
            _ => self.program.look_up(path.name),
        }
    }

    fn path(&mut self) -> Path<'a> {
        let mut path = Path {
            qualifier: "",
            name: "",
        };
        while self.lexer.token.kind == TokenKind::Name {
            path.qualifier = path.name;
            path.name = self.lexer.advance().text;
            // After a value, a dot starts a method or, in PHP, joins strings.
            let dot_continues = self.dialect != Dialect::Php && !self.program.has_value(path.name);
            let continues = self.lexer.take("::")
                || self.lexer.take("->")
                || (dot_continues && self.lexer.take("."));
            if !continues {
                break;
            }
        }
        path
    }

    /// `new byte[] { … }`, or `new byte[3]`, which is filled in later.
    fn new_array(&mut self) -> TextResult<'a, Value<'a>> {
        let place = self.lexer.advance().text;
        if self.lexer.take("]") {
            return self.list("{", "}");
        }
        let size = self.expression()?;
        self.expect("]")?;
        if self.lexer.token.text == "{" {
            return self.list("{", "}");
        }
        self.repeat(Value::Bytes(vec![0]), size, place)
    }

    /// In `new List<byte>() { … }` and Node's `Uint8Array(2) [ … ]`, it is the list that counts.
    fn call_with_initialiser(
        &mut self,
        path: &Path<'a>,
        is_new: bool,
    ) -> TextResult<'a, Value<'a>> {
        if is_new && self.lexer.peek().text == ")" {
            let mut ahead = self.lexer.clone();
            ahead.advance();
            ahead.advance();
            if ahead.token.text == "{" {
                self.lexer = ahead;
                return self.list("{", "}");
            }
        }
        let value = self.call(path)?;
        if path.name.ends_with("Array")
            && self.lexer.token.text == "["
            && !self.lexer.token.starts_line
        {
            return self.list("[", "]");
        }
        Ok(value)
    }

    fn call(&mut self, path: &Path<'a>) -> TextResult<'a, Value<'a>> {
        let place = path.name;
        let name = place.to_ascii_lowercase();
        let shows_variable = name == "print"
            && path.qualifier.is_empty()
            && self.program.has_value(self.lexer.peek().text);
        if LOGS.contains(&path.qualifier) || shows_variable {
            self.ignore_arguments()?;
            return Ok(Value::Nothing);
        }
        // Node's `end()` only closes the connection, but `end(job)` sends first.
        let only_closes = name == "end" && self.lexer.peek().text == ")";
        if CONNECTION_CALLS.contains(&name.as_str()) || only_closes {
            self.skip_arguments()?;
            return Ok(Value::Nothing);
        }
        // Without a receiver, `append` is Go's, which returns the longer list, and `print` goes to the screen.
        let is_built_in = matches!(name.as_str(), "append" | "print") && path.qualifier.is_empty();
        if is_append(&name) && !is_built_in {
            let value = sent_value(place, self.arguments()?)?;
            self.program.write(place, value);
            return Ok(Value::Nothing);
        }
        self.function(path.qualifier, place)
    }

    pub(super) fn arguments(&mut self) -> TextResult<'a, Vec<Value<'a>>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.lexer.take(")") {
            let token = self.lexer.token;
            let is_unset_name =
                token.kind == TokenKind::Name && !self.program.has_value(token.text);
            let next = self.lexer.peek().text;
            if token.kind == TokenKind::Name && next == "=" {
                // It is the name of a keyword argument.
                self.lexer.advance();
                self.lexer.advance();
            }
            if is_unset_name && next == "," && arguments.is_empty() {
                // It may be the handle in `fwrite($handle, $job)`. Where bytes are needed, it is refused.
                self.lexer.advance();
                arguments.push(Value::Nothing);
            } else {
                arguments.push(self.expression()?);
            }
            // Go spreads a list with dots after it.
            if token.kind != TokenKind::Number && self.lexer.peek().text == ")" {
                self.lexer.take("...");
            }
            if !self.lexer.take(",") && self.lexer.token.text != ")" {
                return Err(self.unexpected("a comma or )"));
            }
        }
        Ok(arguments)
    }
}
