pub(super) use crate::engine::bits::Word;
