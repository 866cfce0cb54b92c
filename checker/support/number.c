#include "support/number.h"

__extension__ typedef __int128 Wide;

static const Number OVERFLOWED = {0, 0};

static Number reduce(Wide numerator, Wide denominator) {
    if (denominator == 0) {
        return OVERFLOWED;
    }
    if (denominator < 0) {
        numerator = -numerator;
        denominator = -denominator;
    }
    if (denominator != 1) {
        Wide divisor = denominator;
        for (Wide other = numerator < 0 ? -numerator : numerator; other;) {
            const Wide rest = divisor % other;
            divisor = other;
            other = rest;
        }
        numerator /= divisor;
        denominator /= divisor;
    }
    if (numerator > INT64_MAX || numerator < -INT64_MAX || denominator > INT64_MAX) {
        return OVERFLOWED;
    }
    return (Number){(int64_t)numerator, (int64_t)denominator};
}

Number number_add(Number left, Number right) {
    return reduce((Wide)left.numerator * right.denominator + (Wide)right.numerator * left.denominator,
                  (Wide)left.denominator * right.denominator);
}

Number number_negate(Number number) {
    return (Number){-number.numerator, number.denominator};
}

Number number_subtract(Number left, Number right) {
    return number_add(left, number_negate(right));
}

Number number_multiply(Number left, Number right) {
    return reduce((Wide)left.numerator * right.numerator, (Wide)left.denominator * right.denominator);
}

Number number_divide(Number left, Number right) {
    if (number_overflowed(right)) {
        return OVERFLOWED;
    }
    return reduce((Wide)left.numerator * right.denominator, (Wide)left.denominator * right.numerator);
}

Number number_abs(Number number) {
    return number.numerator < 0 ? number_negate(number) : number;
}

Number number_truncate(Number number) {
    return number_overflowed(number) ? number : number_from(number.numerator / number.denominator);
}

Number number_floor(Number number) {
    Number whole = number_truncate(number);
    whole.numerator -= number.denominator > 1 && number.numerator < 0;
    return whole;
}

Number number_ceiling(Number number) {
    return number_negate(number_floor(number_negate(number)));
}

int number_compare(Number left, Number right) {
    if (number_overflowed(left) || number_overflowed(right)) {
        return ORDER_OF(number_overflowed(left), number_overflowed(right));
    }
    return ORDER_OF((Wide)left.numerator * right.denominator, (Wide)right.numerator * left.denominator);
}

typedef struct Unit {
    const char *name;
    Number worth;
} Unit;

/* Largest first; each table ends with a NULL name. */
static const Unit QUANTITY_UNITS[] = {
    {"Ei", {1LL << 60, 1}}, {"E", {1000000000000000000, 1}},
    {"Pi", {1LL << 50, 1}}, {"P", {1000000000000000, 1}},
    {"Ti", {1LL << 40, 1}}, {"T", {1000000000000, 1}},
    {"Gi", {1 << 30, 1}},   {"G", {1000000000, 1}},
    {"Mi", {1 << 20, 1}},   {"M", {1000000, 1}},
    {"Ki", {1024, 1}},      {"k", {1000, 1}},
    {"", {1, 1}},           {"m", {1, 1000}},
    {"u", {1, 1000000}},    {"n", {1, 1000000000}},
    {NULL, {0, 0}},
};
static const Unit DURATION_UNITS[] = {
    {"w", {604800, 1}},      {"d", {86400, 1}},    {"h", {3600, 1}},
    {"m", {60, 1}},          {"s", {1, 1}},        {"", {1, 1}},
    {"ms", {1, 1000}},       {"us", {1, 1000000}}, {"\xC2\xB5s", {1, 1000000}},
    {"ns", {1, 1000000000}}, {NULL, {0, 0}},
};
static const Unit NO_UNITS[] = {{"", {1, 1}}, {NULL, {0, 0}}};

/* Each row is one way to spell them, which an edit keeps to. */
// clang-format off
static const Unit BYTE_UNITS[] = {
    {"t", {1LL << 40, 1}},   {"g", {1 << 30, 1}},   {"m", {1 << 20, 1}},   {"k", {1024, 1}},   {"", {1, 1}},
    {"T", {1LL << 40, 1}},   {"G", {1 << 30, 1}},   {"M", {1 << 20, 1}},   {"K", {1024, 1}},   {"", {1, 1}},
    {"TiB", {1LL << 40, 1}}, {"GiB", {1 << 30, 1}}, {"MiB", {1 << 20, 1}}, {"KiB", {1024, 1}}, {"B", {1, 1}},
    {NULL, {0, 0}},
};
// clang-format on

static const Unit *units_of(NumberKind kind) {
    switch (kind) {
    case NUMBER_QUANTITY:
        return QUANTITY_UNITS;
    case NUMBER_DURATION:
        return DURATION_UNITS;
    case NUMBER_BYTES:
        return BYTE_UNITS;
    default:
        return NO_UNITS;
    }
}

static const Unit *find_unit(NumberKind kind, Str name) {
    for (const Unit *unit = units_of(kind); unit->name; unit++) {
        if (str_is(name, unit->name)) {
            return unit;
        }
    }
    return NULL;
}

static bool is_digit_at(Str text, size_t offset) {
    return offset < text.length && text.data[offset] >= '0' && text.data[offset] <= '9';
}

static bool take_byte(Str *text, char byte) {
    const bool found = text->length && text->data[0] == byte;
    *text = str_skip(*text, found);
    return found;
}

static bool take_sign(Str *text) {
    return !take_byte(text, '+') && take_byte(text, '-');
}

/* decimal = digits ["." [digits]] | "." digits */
static bool take_decimal(Str *text, WrittenNumber *written) {
    const Number ten = number_from(10);
    *written = (WrittenNumber){number_from(0), number_from(1), STR("")};
    bool any = false;
    for (; is_digit_at(*text, 0); *text = str_skip(*text, 1), any = true) {
        written->value = number_add(number_multiply(written->value, ten), number_from(text->data[0] - '0'));
    }
    if (!take_byte(text, '.')) {
        return any;
    }
    for (; is_digit_at(*text, 0); *text = str_skip(*text, 1), any = true) {
        written->step = number_divide(written->step, ten);
        written->value =
            number_add(written->value, number_multiply(written->step, number_from(text->data[0] - '0')));
    }
    return any;
}

static void scale(WrittenNumber *written, Number factor) {
    written->value = number_multiply(written->value, factor);
    written->step = number_multiply(written->step, factor);
}

/* exponent = ("e" | "E") [sign] digits */
static void take_exponent(Str *text, WrittenNumber *written) {
    enum { BEYOND_ANY_NUMBER = 64 };
    Str rest = *text;
    if (!take_byte(&rest, 'e') && !take_byte(&rest, 'E')) {
        return;
    }
    const Number factor = take_sign(&rest) ? (Number){1, 10} : number_from(10);
    int exponent = 0;
    for (; is_digit_at(rest, 0); *text = rest = str_skip(rest, 1)) {
        exponent = exponent > BEYOND_ANY_NUMBER ? exponent : exponent * 10 + (rest.data[0] - '0');
    }
    while (exponent-- > 0) {
        scale(written, factor);
    }
}

/* term = decimal [exponent | unit] */
static bool take_term(Str *text, NumberKind kind, WrittenNumber *written) {
    if (!take_decimal(text, written)) {
        return false;
    }
    if (kind == NUMBER_REAL || kind == NUMBER_QUANTITY) {
        take_exponent(text, written);
    }
    size_t length = 0;
    while (length < text->length && !is_digit_at(*text, length)) {
        length++;
    }
    const Unit *unit = find_unit(kind, str_slice(*text, 0, length));
    if (!unit) {
        return false;
    }
    *text = str_skip(*text, length);
    scale(written, unit->worth);
    written->unit = str_from(unit->name);
    return true;
}

/* Programs that hold every number as a float write 80 as 80.0. */
static Str without_empty_fraction(Str text) {
    size_t end = text.length;
    while (end > 0 && text.data[end - 1] == '0') {
        end--;
    }
    return end > 0 && end < text.length && text.data[end - 1] == '.' ? str_slice(text, 0, end - 1) : text;
}

/* integer = digits ["." zeros] | "0x" hexadecimal digits | "0o" octal digits */
static bool parse_integer(Str text, WrittenNumber *written) {
    const int64_t base = str_starts(text, STR("0x")) ? 16 : str_starts(text, STR("0o")) ? 8 : 10;
    text = base == 10 ? without_empty_fraction(text) : str_skip(text, 2);
    *written = (WrittenNumber){number_from(0), number_from(1), STR("")};
    for (size_t i = 0; i < text.length; i++) {
        const int letter = text.data[i] | 0x20;
        const int digit = is_digit_at(text, i) ? text.data[i] - '0' : letter >= 'a' ? letter - 'a' + 10 : 16;
        if (digit >= base) {
            return false;
        }
        written->value = number_add(number_multiply(written->value, number_from(base)), number_from(digit));
    }
    return text.length > 0;
}

static bool parse_terms(Str text, NumberKind kind, WrittenNumber *written) {
    if (!take_term(&text, kind, written)) {
        return false;
    }
    while (kind == NUMBER_DURATION && text.length && written->unit.length) {
        const Number so_far = written->value;
        if (!take_term(&text, kind, written) || !written->unit.length) {
            return false;
        }
        written->value = number_add(written->value, so_far);
    }
    return text.length == 0;
}

bool number_parse(Str text, NumberKind kind, WrittenNumber *written) {
    const bool negative = take_sign(&text);
    if (!(kind == NUMBER_INTEGER ? parse_integer(text, written) : parse_terms(text, kind, written))) {
        return false;
    }
    if (number_overflowed(written->step)) {
        written->value = OVERFLOWED;
    }
    if (negative) {
        written->value = number_negate(written->value);
    }
    return true;
}

static size_t decimal_places(Str text) {
    const size_t point = str_find(text, STR("."), 0);
    size_t places = 0;
    while (point != STR_NOT_FOUND && is_digit_at(text, point + 1 + places)) {
        places++;
    }
    return places;
}

/* Absent when `value` needs more than `most` decimal places in that unit. */
static Str format_in(Arena *arena, Number value, const Unit *unit, size_t least, size_t most) {
    Number digits = number_divide(number_abs(value), unit->worth);
    size_t places = 0;
    for (; places < most && (places < least || digits.denominator > 1); places++) {
        digits = number_multiply(digits, number_from(10));
    }
    if (digits.denominator != 1) {
        return STR_NONE;
    }
    const Str all = str_format(arena, "%0*lld", (int)places + 1, (long long)digits.numerator);
    const size_t whole = all.length - places;
    return str_format(arena, "%s%.*s%s%s%s", value.numerator < 0 ? "-" : "", (int)whole, all.data,
                      places ? "." : "", all.data + whole, unit->name);
}

static bool is_binary(const Unit *unit) {
    return strchr(unit->name, 'i') != NULL;
}

static Str format_bytes(Arena *arena, Number value, const Unit *own) {
    const Unit *unit = own ? own : find_unit(NUMBER_BYTES, STR(""));
    while (unit->worth.numerator > 1 && number_divide(value, unit->worth).denominator != 1) {
        unit++;
    }
    return format_in(arena, value, unit, 0, 0);
}

static Str format_whole(Arena *arena, Number value, NumberKind kind, bool prefers_binary) {
    /* Days and weeks are left out because many programs that read durations do not know them. */
    const Unit *first = kind == NUMBER_DURATION ? find_unit(kind, STR("h")) : units_of(kind);
    const bool is_round_in_decimal = number_floor(value).numerator % 1000 == 0;
    Str text = STR_NONE;
    for (const Unit *unit = first; unit->name && !text.data; unit++) {
        if (!is_binary(unit) || !is_round_in_decimal || prefers_binary) {
            text = format_in(arena, value, unit, 0, 0);
        }
    }
    return text;
}

Str number_format_whole(Arena *arena, Number value, NumberKind kind) {
    return format_whole(arena, value, kind, false);
}

static Str format_like(Arena *arena, Number value, NumberKind kind, Str like) {
    enum { MOST_PLACES = 18, PLACES_IN_OWN_UNIT = 3 };
    WrittenNumber old = {.unit = kind == NUMBER_DURATION ? STR("s") : STR("")};
    const bool has_old = number_parse(like, kind, &old);
    const Unit *own = has_old ? find_unit(kind, old.unit) : NULL;
    const size_t places = has_old && kind != NUMBER_INTEGER ? decimal_places(like) : 0;
    Str text = STR_NONE;
    if (kind == NUMBER_INTEGER || kind == NUMBER_REAL) {
        text = format_in(arena, value, NO_UNITS, places, kind == NUMBER_REAL ? MOST_PLACES : 0);
        return text.data || !places ? text : format_in(arena, value, NO_UNITS, 0, MOST_PLACES);
    }
    if (kind == NUMBER_BYTES) {
        return format_bytes(arena, value, own);
    }
    if (own) {
        text = format_in(arena, value, own, 0, places > PLACES_IN_OWN_UNIT ? places : PLACES_IN_OWN_UNIT);
    }
    if (!text.data) {
        text = format_whole(arena, value, kind, own && is_binary(own));
    }
    return text.data
               ? text
               : format_in(arena, value, find_unit(kind, old.unit.data ? old.unit : STR("")), 0, MOST_PLACES);
}

Str number_format(Arena *arena, Number value, NumberKind kind, Str like) {
    const Str text = format_like(arena, value, kind, like);
    WrittenNumber again;
    // The last digit of a very small value may be worth too little to be read again.
    return text.data && number_parse(text, kind, &again) && !number_overflowed(again.value) ? text : STR_NONE;
}
