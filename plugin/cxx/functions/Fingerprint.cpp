#include "cxx/functions/Fingerprint.h"

#include "cxx/values/Types.h"

#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Basic/TargetInfo.h"
#include "llvm/Support/MD5.h"

using namespace clang;

namespace chrconf::cxx {

namespace {

constexpr uint64_t MaxElements = uint64_t{1} << 17U;

bool isInStdLibrary(const Decl &D) {
  const auto *Namespace =
      dyn_cast<NamespaceDecl>(D.getDeclContext()->getEnclosingNamespaceContext());
  return Namespace != nullptr &&
         (Namespace->isStdNamespace() || Namespace->getName() == "__gnu_cxx") &&
         D.getASTContext().getSourceManager().isInSystemHeader(D.getLocation());
}

bool testsConstantEvaluation(const ValueDecl &Named) {
  const auto *Callee = dyn_cast<FunctionDecl>(&Named);
  const unsigned Id = Callee != nullptr ? Callee->getBuiltinID() : 0;
  return isStd(Callee, "is_constant_evaluated") || Id == Builtin::BI__builtin_constant_p ||
         Id == Builtin::BI__builtin_is_constant_evaluated;
}

/// Writes each reachable declaration to a text, and hashes that. Each declaration and type is
/// numbered when it is first met, so that two with the same name stay distinct.
class DependencyHasher {
public:
  explicit DependencyHasher(ASTContext &Context) : Context(Context), Policy(plainPolicy(Context)) {}

  Dependencies digest(ArrayRef<const Decl *> Roots, const APValue &Constant) {
    Out << LLVM_VERSION_STRING << Context.getTargetInfo().getTriple().str()
        << Context.getLangOpts().ConstexprCallDepth;
    for (const Decl *Root : Roots)
      refer(Root);
    describe(Constant);
    while (!Pending.empty())
      describe(*Pending.pop_back_val());
    llvm::MD5 Hash;
    Hash.update(Text);
    llvm::MD5::MD5Result Digest;
    Hash.final(Digest);
    return {std::string(Digest.digest().str()), NeedsMuchMemory, TestsConstantEvaluation};
  }

private:
  /// Writes the number of \p Entity, and says whether it is new.
  bool number(const void *Entity) {
    const auto [Entry, Added] = Numbers.try_emplace(Entity, Numbers.size());
    Out << '#' << Entry->second << ' ';
    return Added;
  }

  void refer(const Decl *D) {
    if (D != nullptr && number(D->getCanonicalDecl()))
      Pending.push_back(D);
  }

  void refer(QualType Ty) {
    if (Ty.isNull() || !number(Ty.getCanonicalType().getAsOpaquePtr()))
      return;
    Ty = Ty.getCanonicalType();
    Ty.print(Out, Policy);
    refer(Ty->getBaseElementTypeUnsafe()->getAsTagDecl());
    refer(Ty->getPointeeType());
    if (const ConstantArrayType *Array = Context.getAsConstantArrayType(Ty))
      NeedsMuchMemory |= Context.getConstantArrayElementCount(Array) > MaxElements;
    if (Ty->isCharType())
      Out << Ty->isSignedIntegerType();
  }

  void describe(const Decl &D) {
    InStdLibrary = isInStdLibrary(D);
    Out << '\n' << D.getDeclKindName() << ' ';
    if (const auto *Named = dyn_cast<NamedDecl>(&D))
      Named->getNameForDiagnostic(Out, Policy, /*Qualified=*/true);
    if (const auto *Value = dyn_cast<ValueDecl>(&D))
      refer(Value->getType());

    if (const auto *Callee = dyn_cast<FunctionDecl>(&D)) {
      describeFunction(*Callee);
    } else if (const auto *Variable = dyn_cast<VarDecl>(&D)) {
      describeVariable(*Variable);
    } else if (const auto *Class = dyn_cast<CXXRecordDecl>(&D)) {
      describeClass(*Class);
    } else if (const auto *Field = dyn_cast<FieldDecl>(&D)) {
      Out << Field->isMutable();
      describe(Field->isBitField() ? Field->getBitWidth() : nullptr);
    } else if (const auto *Enum = dyn_cast<EnumDecl>(&D)) {
      refer(Enum->getIntegerType());
      Out << Enum->isFixed();
      for (const EnumConstantDecl *Enumerator : Enum->enumerators())
        refer(Enumerator);
    } else if (const auto *Enumerator = dyn_cast<EnumConstantDecl>(&D)) {
      Out << Enumerator->getInitVal();
    } else if (const auto *Argument = dyn_cast<TemplateParamObjectDecl>(&D)) {
      describe(Argument->getValue());
    } else if (const auto *Binding = dyn_cast<BindingDecl>(&D)) {
      describe(Binding->getBinding());
    }
  }

  void describeFunction(const FunctionDecl &Callee) {
    Out << Callee.isConstexpr() << Callee.isDefaulted() << Callee.isWeak() << Callee.isDeleted()
        << static_cast<int>(Callee.getAccess());
    const FunctionDecl *Definition = nullptr;
    if (!Callee.hasBody(Definition))
      return;
    for (const ParmVarDecl *Parameter : Definition->parameters())
      refer(Parameter);
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition)) {
      for (const CXXCtorInitializer *Init : Constructor->inits()) {
        refer(Init->getAnyMember());
        describe(Init->getInit());
      }
    }
    describe(Definition->getBody());
  }

  void describeVariable(const VarDecl &Variable) {
    Out << Variable.isConstexpr() << Variable.hasGlobalStorage();
    const VarDecl *Definition = nullptr;
    const Expr *Init =
        isa<ParmVarDecl>(Variable) ? nullptr : Variable.getAnyInitializer(Definition);
    if (Init == nullptr || Init->isValueDependent())
      return;
    Out << Definition->isWeak();
    if (Definition->isConstexpr() || Definition->hasConstantInitialization())
      Definition->evaluateValue();
    describe(Init);
  }

  void describeClass(const CXXRecordDecl &Declaration) {
    const CXXRecordDecl *Class = Declaration.getDefinition();
    if (Class == nullptr)
      return;
    Out << Class->isUnion();
    for (const CXXBaseSpecifier &Base : Class->bases())
      refer(Base.getType());
    for (const FieldDecl *Field : Class->fields())
      refer(Field);
    // Virtual methods and destructors can run without being named in the code.
    for (const CXXMethodDecl *Method : Class->methods())
      if (Method->isVirtual() || (isa<CXXDestructorDecl>(Method) && !Method->isTrivial()))
        refer(Method);
    if (Class->isLambda())
      refer(Class->getLambdaCallOperator());
  }

  void describe(const APValue &Value) {
    Out << '{' << static_cast<int>(Value.getKind()) << ' ';
    if (Value.isInt())
      Out << Value.getInt();
    if (Value.isLValue()) {
      Out << Value.getLValueOffset().getQuantity();
      refer(Value.getLValueBase().dyn_cast<const ValueDecl *>());
      describe(Value.getLValueBase().dyn_cast<const Expr *>());
    }
    if (Value.isMemberPointer())
      refer(Value.getMemberPointerDecl());
    if (Value.isUnion()) {
      refer(Value.getUnionField());
      describe(Value.getUnionValue());
    }
    if (Value.isArray() && Value.hasArrayFiller())
      describe(Value.getArrayFiller());
    if (Value.isFloat())
      Out << Value.getFloat().bitcastToAPInt();
    for (unsigned I = 0; Value.isArray() && I < Value.getArrayInitializedElts(); ++I)
      describe(Value.getArrayInitializedElt(I));
    for (unsigned I = 0; Value.isStruct() && I < Value.getStructNumBases(); ++I)
      describe(Value.getStructBase(I));
    for (unsigned I = 0; Value.isStruct() && I < Value.getStructNumFields(); ++I)
      describe(Value.getStructField(I));
  }

  void describe(const Stmt *Root) {
    SmallVector<const Stmt *, 32> Stack{Root};
    while (!Stack.empty()) {
      const Stmt *S = Stack.pop_back_val();
      if (S == nullptr) {
        Out << ')';
        continue;
      }
      Out << '(' << S->getStmtClassName() << ' ';
      Stack.push_back(nullptr);
      if (const auto *E = dyn_cast<Expr>(S))
        describeNode(*E, Stack);
      else
        describeNode(*S);
      for (const Stmt *Child : S->children()) {
        Out << (Child != nullptr);
        if (Child != nullptr)
          Stack.push_back(Child);
      }
    }
  }

  void describeNode(const Stmt &S) {
    if (const auto *Declarations = dyn_cast<DeclStmt>(&S))
      for (const Decl *D : Declarations->decls())
        refer(D);
    if (const auto *If = dyn_cast<IfStmt>(&S)) {
      TestsConstantEvaluation |= !InStdLibrary && If->isConsteval();
      Out << static_cast<int>(If->getStatementKind()) << If->hasInitStorage()
          << If->hasElseStorage();
    }
  }

  /// Writes what \p E holds besides its children, and adds the expressions that it stands for.
  void describeNode(const Expr &E, SmallVectorImpl<const Stmt *> &Stack) {
    refer(E.getType());
    if (const auto *New = dyn_cast<CXXNewExpr>(&E))
      NeedsMuchMemory |= New->isArray();
    if (const auto *Reference = dyn_cast<DeclRefExpr>(&E)) {
      refer(Reference->getDecl());
      TestsConstantEvaluation |= !InStdLibrary && testsConstantEvaluation(*Reference->getDecl());
    } else if (const auto *Member = dyn_cast<MemberExpr>(&E)) {
      refer(Member->getMemberDecl());
      Out << Member->hasQualifier();
    } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(&E)) {
      refer(Construct->getConstructor());
    } else if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(&E)) {
      refer(Inherited->getConstructor());
    } else if (const auto *Binary = dyn_cast<BinaryOperator>(&E)) {
      Out << Binary->getOpcodeStr();
    } else if (const auto *Unary = dyn_cast<UnaryOperator>(&E)) {
      Out << static_cast<int>(Unary->getOpcode());
    } else if (const auto *Cast = dyn_cast<CastExpr>(&E)) {
      Out << Cast->getCastKindName();
    } else if (const auto *Argument = dyn_cast<CXXDefaultArgExpr>(&E)) {
      Stack.push_back(Argument->getExpr());
    } else if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(&E)) {
      Stack.push_back(Default->getExpr());
    } else if (const auto *List = dyn_cast<InitListExpr>(&E)) {
      refer(List->getInitializedFieldInUnion());
      Stack.push_back(List->getArrayFiller());
    } else if (const auto *Opaque = dyn_cast<OpaqueValueExpr>(&E)) {
      if (number(Opaque))
        Stack.push_back(Opaque->getSourceExpr());
    } else if (const auto *Text = dyn_cast<clang::StringLiteral>(&E)) {
      Out << Text->getByteLength() << ':' << Text->getBytes();
    } else if (isa<SourceLocExpr>(E)) {
      describeSourceLocExpr(E);
    } else if (E.children().empty() ||
               isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, OffsetOfExpr>(E)) {
      describeConstant(E);
    }
  }

  /// Writes the value of a literal, a `sizeof`, a type trait or a similar constant.
  void describeConstant(const Expr &E) {
    Expr::EvalResult Evaluated;
    if (E.isValueDependent() || E.getType().isNull() || !E.getType()->isArithmeticType() ||
        !E.EvaluateAsRValue(Evaluated, Context))
      return;

    describe(Evaluated.Val);
  }

  /// The value of `__builtin_LINE()` and its like depends on the caller's location, so the total
  /// size of the sources is hashed too.
  void describeSourceLocExpr(const Expr &E) {
    const SourceManager &Sources = Context.getSourceManager();
    Out << E.getBeginLoc().printToString(Sources) << Sources.getNextLocalOffset();
  }

  ASTContext &Context;
  PrintingPolicy Policy;
  std::string Text;
  llvm::raw_string_ostream Out{Text};
  llvm::DenseMap<const void *, size_t> Numbers;
  SmallVector<const Decl *, 32> Pending;
  bool NeedsMuchMemory = false;
  bool TestsConstantEvaluation = false;
  bool InStdLibrary = false;
};

} // namespace

Dependencies findDependencies(ArrayRef<const Decl *> Roots, ASTContext &Context) {
  return DependencyHasher(Context).digest(Roots, APValue());
}

std::string fingerprint(const APValue &Value, ASTContext &Context) {
  return DependencyHasher(Context).digest({}, Value).Digest;
}

} // namespace chrconf::cxx
