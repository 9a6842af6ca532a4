// The field `in_order` of the JSON report. docs/report.schema.json describes it.
#pragma once

#include "ir/InOrder.h"
#include "report/formats/JsonWriter.h"
#include "report/words/Narrator.h"

namespace chrconf::report {

/// Writes the fields of \p Found into the object that is open in \p Json.
void writeInOrder(JsonWriter &Json, const Narrator &Say, const InOrderResult &Found);

} // namespace chrconf::report
