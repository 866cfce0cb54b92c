#include "reporters/reporter.h"

#include "reporters/diagram/graphviz.h"
#include "reporters/github.h"
#include "reporters/gitlab.h"
#include "reporters/json.h"
#include "reporters/markdown.h"
#include "reporters/patch.h"
#include "reporters/sarif.h"
#include "reporters/text.h"

const Reporter REPORTERS[] = {
    {.name = "text", .write = report_text, .write_impact = report_text_impact},
    {.name = "json", .write = report_json, .write_impact = report_json_impact},
    {.name = "patch", .write = report_patch},
    {.name = "github", .write = report_github},
    {.name = "sarif", .write = report_sarif},
    {.name = "gitlab", .write = report_gitlab},
    {.name = "markdown", .write = report_markdown, .needs_graph = true},
    {.name = "dot", .write = report_dot, .write_impact = report_dot, .needs_graph = true},
    {.name = "svg", .write = report_svg, .write_impact = report_svg, .needs_graph = true},
    {.name = "png", .write = report_png, .write_impact = report_png, .needs_graph = true, .is_binary = true},
    {.name = NULL},
};
