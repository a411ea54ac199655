# SPDX-License-Identifier: GPL-2.0-only
"""`stnlcd sketch` reads what people paste. boards/modules holds its lines against the models."""

import random
import re
import subprocess

import pytest
from stnlcd import Error, catalog
from stnlcd.command.sketch import Glass, answer, source

from support.boards import CHECKOUT, board
from support.boards.programs import PROGRAMS

TARGET = "test"
KERNELS = ()
PACKAGES = ("device-tree-compiler", "python3-libfdt")

WHOLE_SKETCH = """
#include <SPI.h>
#define BIAS_9 0xA2
#define POWER  (0x28)
const byte level = 42 >> 2;
const byte font[][3] PROGMEM = {
  {0xff, 0x33, 0x81}, {0x00, 0xf9, 0x01}
};
void cmd(byte c) { digitalWrite(DC, LOW); SPI.transfer(c); }
void moveTo(int x) { cmd(0x10 | x >> 4); }
void lcdInit(void)
{
  pinMode(9, OUTPUT); RESET_HIGH;
  cmd(BIAS_9); delay(50);   // cmd(0xa3);
#ifdef FLIPPED
  cmd(0xa1);
#else
  cmd(POWER | 0x7);
#endif
  cmd(0x81); cmd(level);
  for (int i = 0; i < 128; i++) writeData(0xff);
}
void setup() { Serial.begin(9600); lcdInit(); show("hello; //", 3); }
"""
LIBRARY = """
#define ADD(a, b) ((a) + (b))
#define SELECT do { digitalWrite(CS, LOW); } \\
    while (0)
#if defined(OLD) || ARDUINO < 100
#define BIAS 0xa3
#elif 1
#define BIAS ADD(0xa0, 2)
#else
#define BIAS 0xa4
#endif
class Lcd {
 public:
  enum { POWER = 0x28, VOLUME = 0x80, VOLUME_NEXT };
  Lcd(byte cs);
  bool begin(uint8_t level = 74, bool flipped = false);
};
Lcd::Lcd(byte cs) : _cs(cs) { }
void Lcd::sendCommand(byte code, byte bits) { SELECT; sendData(code | bits); }
void Lcd::setContrast(byte level) {
  if (level > 99) level = 99;
  _level = level & ~0xc0;
  sendCommand(VOLUME_NEXT, 0); sendCommand(0, _level);
}
void Lcd::show() { for (int page = _first; page < 8; page++) sendCommand(0xb0, page); }
bool Lcd::begin(uint8_t level, bool flipped) {
  if (!_spi->begin()) return false;
  this->initDisplay(flipped);
  setContrast(level); show();
  return true;
}
void Lcd::initDisplay(bool flipped) {
  if (flipped) sendCommand(0xa1, 0);
  else
    sendCommand(BIAS, 0);
  _power |= 7;
  sendCommand(POWER, flipped ? 0 : _power);
}
"""
PASTES = [
    WHOLE_SKETCH, LIBRARY,
    LIBRARY.replace("74", "1") + "Lcd lcd(9); void setup() { servo.write(90); lcd.begin(10); }",
    "const byte set_up[] = {0xa2, 0x2f, 0x81, 10, 0xff};\nint main() { const byte *p = set_up;\n"
    "while (1) { byte c = pgm_read_byte(p++); if (c == 0xff) break; lcd_com(c); }\n"
    "for (;;) lcd_com(0xa7); }",
    "byte a[] = {0xa2, 0x2f}; commands(a, sizeof(a));\n"
    "int i = 2; do cmd(--i ? 0x81 : 10); while (i);",
    "const byte old_seq[] = {0xa3};\nconst byte init_seq[] = {U8G_ESC_CS(0), U8G_ESC_ADR(0),\n"
    "0xa2, 0x2f, U8G_ESC_DLY(5), 0x81, 10, U8G_ESC_ADR(1), 0xff, U8G_ESC_END};",
    "digitalWrite(LCD_DC, LOW); SPI.transfer(0xa2); shiftOut(3, 4, MSBFIRST, 0x2f);\n"
    "digitalWrite(LCD_DC, HIGH); SPI.transfer(0xff); digitalWrite(LCD_DC, 0); cmd(0x81, 10);",
    "i2c_write(RTC_ADDR, 7, 0x10); i2c_write(LCD_ADDR, 0xa2); i2c_write(LCD_DATA_ADDR, 0xff);\n"
    "Wire.beginTransmission(RGB_ADDRESS); Wire.write(0); Wire.write(7);\n"
    "Wire.beginTransmission(addr); Wire.write(0x80); Wire.write(0x2f); Wire.write(0xc0);\n"
    "Wire.write(0x55); Wire.write(0); Wire.write(0x81); Wire.write(10);",
    "byte b = 0xa2; spiSend(&b, 1); b = 0x2f; spiSend(&b, 1); cmd(0x81); cmd(10);",
    "lcd_write(0xa2, 0); lcd_write(0xff, 1); lcd_write(0x2f, 0); send(0x81, 0); send(10, 0);",
    "byte logo[] = {0xff};\ncmd(0xa2); cmd(0x2f);\nWire.beginTransmission(63); Wire.write(0x40);\n"
    "Wire.write(logo[0]); Wire.endTransmission(); cmd(0x81); cmd(10);",
    "byte font[] = {" + "0, " * 12000 + "}; void title() { x = font[0]; }\n"
    "void setup() { cmd(0xa2); cmd(0x2f); title(); cmd(0x81); cmd(10); }",
    "def init(self):\n    self.write_cmd(0xa2)\n* lcd_cmd(0x2f);\nThen: cmd(0x81); cmd(10)",
    "a2 2F 81 0a", "A2h, 2Fh, 81h, 0Ah", "0xa2 0x2f 0x81 0x0a\r\n", "0xA2 // bias\n0x2F\n0x81, 10",
    "const uint8_t init[] PROGMEM =\n{ 0xa2, /* 0xa3 */ 0b00101111,\n  129, B1010, };",
    "INIT = [0xA2, 0x2F,  # power\n        0x81, 0x0A]",
    "  U8X8_C(0x0a2), U8X8_DLY(50), U8X8_C(0x028|7), U8X8_CA(0x081, 42>>2), U8X8_END()\n};",
    "lcdWrite(LCD_C, 0xa2); lcdWrite(LCD_D, 0xff); lcdWrite(0, 0x2f);\n"
    "send((byte)0x81, COMMAND); send(_BV(3) | 2, LOW);",
    "Wire.beginTransmission(0x3f); Wire.write(0x00); Wire.write(0xa2); Wire.write(0x2f);\n"
    "Wire.beginTransmission(0x3f); Wire.write(0x40); Wire.write(0x55); Wire.endTransmission();\n"
    "Wire.beginTransmission(0x3f); Wire.write(0); Wire.write(0x81); Wire.write(10);",
    "byte bytes[] = {0xa2, 0x2f, 0x81, 10}; byte logo[] = {0xfe, 0xfe};\n"
    "void setup() { for (byte i = 0; i < 4; i++) cmd(bytes[i]); }",
]


def lines(chip, text, glass=Glass()):
    return re.findall(r"^#?dtoverlay=(.*)", answer.answer(chip, text, glass), re.M)


@pytest.mark.parametrize("text", PASTES, ids=range(len(PASTES)))
def test_forms_of_pasted_text(text):
    assert [command.code for command in source.read(text).commands] == [0xa2, 0x2f, 0x81, 0x0a]


@pytest.mark.parametrize("text, name", [
    (LIBRARY, "show"), (WHOLE_SKETCH, "show"),
    ("void spin() { for (int i = 0; i < 999; i++) for (int j = 0; j < 999; j++) cmd(0xa7); }\n"
     "void setup() { spin(); cmd(0x2f); }", "spin"),
    ("cmd(0x2f); command(0x81, 0);", "command")], ids=["unclear", "missing", "long", "pair"])
def test_function_that_is_not_followed_is_named(text, name):
    said = answer.answer("st7565", text, Glass())
    assert said.splitlines()[0].endswith(f"no setting: {name}()") and "invert" not in said


# These two leave the voltage to the driver's default, and another overlay spells it out.
@pytest.mark.parametrize("module", sorted({*PROGRAMS} - {"gmg12864-spi", "st7567s-128x64-i2c"}))
def test_a_known_modules_bytes_give_its_own_line(module):
    overlay, program = catalog.overlays()[module], PROGRAMS[module]
    text = f"{program.registers} 2f"
    assert module in lines(overlay.chip, text)
    first = lines(overlay.chip, text, Glass(program.size, program.column))[0]
    assert PROGRAMS[first] == program


@pytest.mark.parametrize("chip, text, line", [
    ("st7565", "a1 c0 a2 2f 25 81 aa", "jlx12864-st7565-spi"),
    ("pcd8544", "21 06 13 c0 20 08 24", "pcd8544-84x48-spi"),
    ("pcd8544", "21 b1 04 14 0c 20 0d", "pcd8544-spi,bias=7,tc=-143,invert,contrast=48"),
    ("uc1617", "e2 27 2b 2f eb 81 28 f1 7f f2 00 f3 7f a3 d3 d7 8b c0", "jlx128128-spi"),
    ("uc1609", "f1 3f c0 40 2e eb 81 8f 88 a1 c4 a6 a4", "slg19264-spi"),
    ("st7920", "38 08 06 02 01", "12864b-spi"),
    ("st7567-i2c,addr=0x3c", "a1 c0 a2 2f 24 81 15 b0 10 04 af",
     "st7567s-i2c,bias=9,ratio=4,contrast=21,addr=0x3c"),
    ("st7565", "c8 2f 15 00 af b0 02 10 b1 04 10",
     "st7565r-spi,width=128,x-offset=2,bias=9,ratio=4,contrast=32"),
    ("st7032", "38 39 14 70 56 6c 38 0c 01", "st7032-i2c,contrast=32"),
    ("st7032-spi", "39 1c 50 69 7f", "st7032-spi,bias=4,vdd=5000000,contrast=15"),
    ("rw1063", "38 0c 01 06", "wh4002a-i2c"),
    ("hd44780", "33 32 20 0c", "lcd1602-i2c,height=1"),
    ("uc1609", "27 8a a1 eb 2e 81 c9 af c4", "uc1609-spi,bias=9,tc=-1500,contrast=201"),
    ("st7920", "#define LCDWIDTH 192\n#define LCDHEIGHT 32\n0x38", "st7920-192x32-spi"),
    ("st7920", "U8X8_ST7920_128X64_HW_SPI u8x8(10);", "12864b-spi"),
    ("st7565", "//U8G2_ST7565_LM6059_1_4W_SW_SPI u8g2(U8G2_R0, 1);\n"
     "U8G2_ST7565_ERC12864_F_4W_HW_SPI u8g2(U8G2_R0, 10);\nvoid setup() { u8g2.setContrast(60); }",
     "erc12864-st7565-spi,contrast=15"),
    ("pcd8544", "U8G2_PCD8544_84X48_2_4W_SW_SPI lcd(U8G2_R0); lcd.setContrast(128);",
     "pcd8544-84x48-spi,contrast=63"),
    ("st7567", "U8G2_ST7567_ENH_DG128064I_F_HW_I2C u8g2(U8G2_R0); u8g2.setI2CAddress(0x3f * 2);",
     "st7567s-i2c,ratio=3,contrast=50,addr=0x3f"),
])
def test_lines(chip, text, line):
    assert lines(chip, text)[0] == line
    assert board.displays(board.merged(line))


@pytest.mark.parametrize("use, note", [("U8G2_R2);", "turns or mirrors"),
                                       ("U8G2_R0); u8g2.setContrast(level);", "stnlcd tune")])
def test_what_a_u8g2_sketch_adds_is_mentioned(use, note):
    assert note in answer.answer("uc1701", f"U8G2_UC1701_MINI12864_1_4W_SW_SPI u8g2({use}", Glass())


@pytest.mark.parametrize("chip, text, cause", [
    ("st7565", "2f\nf1", "line 2: cannot express 0xf1: it is no command of the st7565r"),
    ("st7567", "2f ff 72", "0xff: .* is the chip a st7567a"),
    ("st7565", "2f f8 03", "0xf8: .* 13.5 V"),
    ("st7565", "2b", "0x2b: the driver needs all three power circuits"),
    ("st7565", "2f 27 81 3f", "0x81: it sets 13.65 V, .* rated for 12.00 V"),
    ("st7567a", "2f 25 81 30 ff 72 fe 93", "0x81: it sets 10.48 V, .* rated for 9.00 V"),
    ("st7565", "2f 81", "0x81: the byte after it is missing"),
    ("st7565", "cmd(0x2f); cmd(0x81); cmd(level); cmd(0xaf);", "level has no value"),
    pytest.param("st7565", LIBRARY.replace(" = 74", ""), "line 23: level has no", id="library"),
    ("st7565", "cmd(0x2f); if (upside_down) cmd(0xc8);", "upside_down has no value"),
    ("st7565", "int v = 9; if (dim) v = 1; cmd(0x2f); cmd(0x81); cmd(v);", "dim has no value"),
    ("st7565", "switch (kind) { case 1: cmd(0x2f); }", "cannot follow a switch"),
    ("st7565", "byte a[] = {0x2f, 0xa2}; byte b[] = {0x2f, 0xa3};", r"several set-ups \(a, b\)"),
    ("st7565", "void init() { for (;; ) if (x) break; init(); }", "no set-up bytes"),
    ("st7565", "for (i = 0; i < 999; i++) for (j = 0; j < 999; j++) cmd(0x2f);", "too long"),
    pytest.param("st7565", "if (1) " * 2000, "nested too deeply", id="deep"),
    ("st7565", "U8G2_SSD1306_128X64_NONAME_F_HW_I2C u8g2(U8G2_R0);", "SSD1306.* do not serve"),
    ("st7920", "U8G2_ST7920_128X64_F_8080 u8g2(U8G2_R0);", "wire it for 12864b-spi"),
    ("st7565", "cmd(0x2f);\nsetContrast(0x24);", r"line 2: cannot tell what setContrast\(\) sends"),
    ("st7565", "cmd(POWER | 7);", "POWER has no value"),
    ("st7565", "cmd(0x2f0);", "more than a byte"),
    ("st7565", "21 a0 c8", "never start the voltage generator"),
    ("st7565", "It works on my Uno.", "no set-up bytes"),
    ("pcd8544", "21 e0", "0xe0: it sets 8.82 V"),
    ("ste2004s", "21 a0 22 03", "0x03: .* on page 2"),
    ("uc1509c", "81 20 b8 1b", "0xb8"),
    ("uc1509c", "81 c0", "0x81: it sets 18.25 V"),
    ("uc1609", "81 ea", "0x81: it sets 11.52 V"),
    ("st7032", "39 7f 57 6f", "0x6f: it sets 12.25 V"),
    ("wh4002a", "38 07", "0x07: the driver writes from left to right"),
    ("ssd1306", "ae", "unknown chip 'ssd1306'"),
    ("pcd8544-i2c", "21", "no overlay that ends with -i2c"),
])
def test_what_cannot_be_expressed_is_named(chip, text, cause):
    with pytest.raises(Error, match=cause):
        answer.answer(chip, text, Glass())


def test_damaged_text_gives_a_line_that_applies_or_an_error():
    rng = random.Random(1)
    answered = 0
    for _ in range(150):
        text = rng.choice(PASTES)[-2000:]
        start, end = sorted(rng.randrange(len(text)) for _ in range(2))
        text = rng.choice([text[start:], text[:end], text[:start] + text[end:]])
        try:
            line = lines(rng.choice(["st7565r", "st7565r", *catalog.chips()]), text)[-1]
        except Error:
            continue
        answered += bool(board.displays(board.merged(line)))
    assert answered > 10


def test_the_command():
    def run(*arguments, text=b""):
        return subprocess.run([CHECKOUT / "scripts/stnlcd", "sketch", *arguments], input=text,
                              capture_output=True)

    said = run("st7567", "--size", "132x32", text=b"// \xb5s\ra1 c0 a3 2f 26 81 27").stdout
    assert re.findall(rb"^[^#].*", said, re.M) == [b"dtoverlay=erc13232-spi"]
    for arguments, cause in (("/dev/zero",), b"too long"), (("--size", "0x9"), b"such as 128x64"):
        result = run("st7567", *arguments)
        assert result.returncode and cause in result.stderr and not result.stdout
