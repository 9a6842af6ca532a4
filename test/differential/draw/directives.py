"""Flags, options and directives, each with the topic of the goals that it may change."""

FLAGS = [
    ("double_quotes", "codes", "quotes"), ("double_quotes", "chars", "quotes"),
    ("double_quotes", "atom", "quotes"), ("back_quotes", "string", "quotes"),
    ("back_quotes", "chars", "quotes"), ("character_escapes", "false", "escapes"),
    ("rational_syntax", "natural", "rationals"), ("prefer_rationals", "true", "division"),
    ("iso", "true", "division"), ("float_rounding", "to_positive", "floats"),
    ("float_rounding", "to_zero", "floats"), ("float_overflow", "infinity", "floats"),
    ("float_zero_div", "infinity", "floats"), ("float_undefined", "nan", "floats"),
    ("var_prefix", "true", None), ("optimise", "true", "any"), ("occurs_check", "true", "guards"),
    ("generate_debug_info", "false", None), ("verbose", "silent", None),
]
WRAPPERS = {":- {}.": 6, ":- initialization({}).": 2, ":- initialization({}, now).": 1,
            "?- {}.": 0.5, ":- true, {}.": 0.5, ":- catch({}, _, true).": 0.5,
            ":- system:{}.": 0.3, "setup :- {}.\n:- setup.": 0.7,
            "setup :- {}.\n:- initialization(setup).": 0.5,
            ":- if(current_prolog_flag(dialect, swi)).\n:- {}.\n:- endif.": 0.5}
OPTIONS = [
    ("check_guard_bindings", "off", "guards"), ("check_guard_bindings", "off", "guards"),
    ("check_guard_bindings", "on", "guards"), ("check_guard_bindings", "error", "guards"),
    ("debug", "off", None), ("debug", "on", None), ("optimize", "full", None),
    ("optimize", "off", None), ("line_numbers", "on", None),
]
OTHERS = [
    (":- encoding(iso_latin_1).", "encoding"), (":- encoding(utf8).", "encoding"),
    (":- encoding(octet).", "encoding"), (":- op(500, xfy, -).", "operators"),
    (":- op(300, yfx, +).", "operators"), (":- initialization(op(500, xfy, -)).", "operators"),
    (":- style_check(-singleton).", None), (":- use_module(library(lists)).", None),
    (":- dynamic unused/1.", None),
]
# SWI-Prolog checks types at each call, unless it is told not to debug.
NO_TYPE_CHECKS = ":- chr_option(debug, off).\n:- chr_option(optimize, off)."


def directive(draft):
    """Its text and its topic."""
    kind = draft.weighted({"flag": 5, "option": 3, "other": 2})
    if kind == "flag":
        name, value, topic = draft.choice(FLAGS)
        return draft.weighted(WRAPPERS).format(f"set_prolog_flag({name}, {value})"), topic
    if kind == "option":
        name, value, topic = draft.choice(OPTIONS)
        return f":- chr_option({name}, {value}).", topic
    return draft.choice(OTHERS)
