//! Makes functions and their variables.

use super::*;

impl Function {
    /// A function with no parameters yet, whose body is unreachable.
    pub fn new(name: FunctionName, role: Role, site: Site) -> Function {
        Function {
            name,
            role,
            site,
            parameters: Vec::new(),
            body: End::Unreachable.into(),
            locals: Vec::new(),
            labels: 0,
            inlining: Inlining::Named,
            size_limit: None,
            is_settled: false,
            borrowed: Vec::new(),
            anchors: Vec::new(),
            group: None,
            bounces: false,
            checks_stack: false,
            result: Representation::Value,
        }
    }

    pub fn new_var(&mut self, name: Option<Name>) -> Var {
        self.locals.push(Local { name, ..Local::default() });
        Var(self.locals.len() as u32 - 1)
    }

    pub fn new_temporaries(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.new_var(None)).collect()
    }

    /// A new variable with the name of another.
    pub fn new_namesake(&mut self, var: Var) -> Var {
        self.new_var(self.locals[var.index()].name.clone())
    }

    /// A new boxed variable with what is known of one in another function.
    pub fn add_local(&mut self, like: &Local) -> Var {
        let uncounted = like.uncounted && like.representation == Representation::Value;
        self.locals.push(Local {
            uncounted,
            representation: Representation::Value,
            ..like.clone()
        });
        Var(self.locals.len() as u32 - 1)
    }

    /// A value of the tag; if it has fields, this adds the statement that builds it.
    pub fn construct(&mut self, tag: Tag, fields: Vec<Atom>, out: &mut Vec<Statement>) -> Atom {
        if fields.is_empty() {
            return Atom::Immediate(tag);
        }
        let var = self.new_var(None);
        out.push(Statement::Let(var, Rhs::construct(tag, fields), Site::default()));
        Atom::Var(var)
    }

    /// Its body, if that is nothing but an application.
    pub fn forwarded_call(&self) -> Option<&Call> {
        match &self.body.end {
            End::Tail(call @ Call::Apply(..), _) if self.body.statements.is_empty() => Some(call),
            _ => None,
        }
    }

    pub fn borrows(&self, parameter: usize) -> bool {
        self.borrowed.get(parameter) == Some(&true)
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// Rewrites each block, children first, with the function at hand for new variables.
    pub fn rewrite_blocks(&mut self, mut rewrite: impl FnMut(&mut Function, &mut Block)) {
        let mut body = self.body.take();
        body.walk_mut(&mut |block| rewrite(self, block));
        self.body = body;
    }

    /// Turns the tail call that ends `block`, if one does, into a call and a return.
    pub fn bind_tail_call(&mut self, block: &mut Block) {
        if let End::Tail(call, site) = &block.end {
            let result = self.new_var(None);
            block.statements.push(Statement::Let(result, Rhs::Call(call.clone()), site.clone()));
            block.end = End::Return(Atom::Var(result));
        }
    }

    /// By label.
    pub fn join_parameters(&self) -> Vec<Vec<Var>> {
        let mut parameters = vec![Vec::new(); self.labels as usize];
        self.body.walk(&mut |block| {
            block.joins().for_each(|join| parameters[join.label.index()] = join.parameters.clone())
        });
        parameters
    }

    /// How often each variable is an operand.
    pub fn use_counts(&self) -> Vec<u32> {
        let mut uses = vec![0; self.locals.len()];
        self.body
            .for_each_atom(|atom| atom.var().into_iter().for_each(|var| uses[var.index()] += 1));
        uses
    }
}

impl FunctionName {
    pub fn child(&self, step: impl Into<Name>) -> FunctionName {
        let path = self.path.iter().cloned().chain([step.into()]).collect();
        FunctionName { owner: self.owner.clone(), path }
    }
}

impl End {
    pub fn case(scrutinee: Var, arms: Vec<Arm>, default: Option<Block>) -> End {
        End::Case(Box::new(Case { scrutinee, arms, default }))
    }
}

impl Program {
    pub fn size(&self) -> usize {
        self.functions.values().map(|function| function.body.size()).sum()
    }

    pub fn function_mut(&mut self, id: FunctionId) -> &mut Function {
        self.functions.get_mut(&id).expect("every id names a function")
    }

    pub fn add(&mut self, function: Function) -> FunctionId {
        let id = FunctionId(self.functions.last_key_value().map_or(0, |(id, _)| id.0 + 1));
        self.functions.insert(id, function);
        id
    }
}

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Label {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::Var).collect()
}
