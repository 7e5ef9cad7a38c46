//! The named choices that files, options and gateware share.

/// Declares an enum that is read and shown by the given names.
#[macro_export]
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal),* $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[derive(strum::Display, strum::EnumString, strum::VariantNames, strum::VariantArray)]
        #[strum(ascii_case_insensitive)]
        pub enum $name {
            $($(#[$doc])* #[strum(serialize = $text)] $variant),*
        }
    };
}
pub use choice;

choice! {
    /// A logic level, such as the one at which a signal is active.
    Level { Low = "low", High = "high" }
}

impl Level {
    /// Whether this is [`Level::High`].
    pub fn is_high(self) -> bool {
        self == Self::High
    }
}

impl From<bool> for Level {
    fn from(is_high: bool) -> Self {
        if is_high { Self::High } else { Self::Low }
    }
}

choice! {
    /// The pixel-clock edge on which a panel samples its inputs.
    SampleEdge {
        Rising = "rising",
        Falling = "falling",
        /// Unknown: the signals stay valid across both edges.
        Either = "either",
    }
}

choice! {
    /// How an RGB panel finds its pixels.
    SyncMode {
        /// By counting from HS and VS. DE stays inactive.
        Sync = "sync",
        /// By DE. HS and VS run too.
        De = "de",
    }
}

choice! {
    /// A built-in test picture.
    Pattern { Card = "card", Bars = "bars", Ramp = "ramp", Xor = "xor" }
}

choice! {
    /// How levels between two codes are shown.
    Dither {
        /// The nearest code.
        None = "none",
        /// A fixed 8x8 pattern.
        Ordered = "ordered",
        /// The ordered pattern, permuted in each frame.
        Temporal = "temporal",
        /// Sierra Lite error diffusion.
        Diffusion = "diffusion",
    }
}

choice! {
    /// Bits per pixel at a panel.
    Depth { Rgb565 = "16", Rgb666 = "18", Rgb888 = "24" }
}

impl Depth {
    /// Bits of red, green and blue.
    pub fn channel_bits(self) -> [u32; 3] {
        match self {
            Self::Rgb565 => [5, 6, 5],
            Self::Rgb666 => [6, 6, 6],
            Self::Rgb888 => [8, 8, 8],
        }
    }
}

choice! {
    /// Bits per pixel in the frame store.
    StoreDepth { Rgb332 = "8", Rgb565 = "16" }
}

impl StoreDepth {
    /// Bits of red, green and blue.
    pub fn channel_bits(self) -> [u32; 3] {
        match self {
            Self::Rgb332 => [3, 3, 2],
            Self::Rgb565 => [5, 6, 5],
        }
    }

    /// Bits of a whole pixel.
    pub fn bits(self) -> u32 {
        self.channel_bits().iter().sum()
    }
}

choice! {
    /// The memory that holds the frame store.
    Memory { BlockRam = "block-ram", Sram = "sram", Spram = "spram" }
}

choice! {
    /// A parallel microcontroller bus and its width.
    BusMode {
        I8080x16 = "8080-16",
        I8080x8 = "8080-8",
        M6800x16 = "6800-16",
        M6800x8 = "6800-8",
    }
}

impl BusMode {
    /// Whether the bus has E and R/W, instead of /WR and /RD.
    pub fn is_6800(self) -> bool {
        matches!(self, Self::M6800x16 | Self::M6800x8)
    }

    /// The number of data lines.
    pub fn data_bits(self) -> u8 {
        if matches!(self, Self::I8080x16 | Self::M6800x16) { 16 } else { 8 }
    }
}

choice! {
    /// What draws on the panel.
    Host {
        I8080x8 = "8080-8",
        I8080x16 = "8080-16",
        M6800x8 = "6800-8",
        M6800x16 = "6800-16",
        Serial = "serial",
    }
}

impl Host {
    /// The bus of a parallel host.
    pub fn bus(self) -> Option<BusMode> {
        self.to_string().parse().ok()
    }
}

choice! {
    /// Every kind of host. Unlike [`Host`], this list may grow.
    #[non_exhaustive]
    HostPort {
        I8080x8 = "8080-8",
        I8080x16 = "8080-16",
        M6800x8 = "6800-8",
        M6800x16 = "6800-16",
        Serial = "serial",
        Spi = "spi",
    }
}

impl From<Host> for HostPort {
    fn from(host: Host) -> Self {
        match host.bus() {
            Some(BusMode::I8080x8) => Self::I8080x8,
            Some(BusMode::I8080x16) => Self::I8080x16,
            Some(BusMode::M6800x8) => Self::M6800x8,
            Some(BusMode::M6800x16) => Self::M6800x16,
            None => Self::Serial,
        }
    }
}

impl HostPort {
    /// The bus of a parallel host.
    pub fn bus(self) -> Option<BusMode> {
        self.to_string().parse().ok()
    }
}

choice! {
    /// The display controller that the bridge looks like to its host.
    #[non_exhaustive]
    Controller { Ili9341 = "ili9341", Ssd1963 = "ssd1963" }
}

choice! {
    /// A host signal that a design can do without. On SPI, `Read` is MISO.
    HostSignal { ChipSelect = "cs", Read = "rd", Reset = "reset", Tear = "te" }
}

choice! {
    /// How far the picture is turned clockwise on an MCU-bus panel, in degrees.
    Rotation { Upright = "0", Quarter = "90", Half = "180", ThreeQuarters = "270" }
}

impl Rotation {
    /// Whether rows and columns change places.
    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Quarter | Self::ThreeQuarters)
    }
}
