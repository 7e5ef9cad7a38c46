//! Declares both ends of a group of signals at once.

/// Declares two rust-hdl interfaces that `join`: a sending and a receiving end.
///
/// The fields before `back` go from the sender to the receiver, and those after it the other way.
macro_rules! bundle {
    (
        $(#[$meta:meta])*
        $sender:ident $(<$width:ident>)? ($sender_name:literal) -> $receiver:ident ($receiver_name:literal) {
            $($(#[$doc:meta])* $field:ident: $kind:ty,)*
        } $(back {
            $($(#[$back_doc:meta])* $back_field:ident: $back_kind:ty,)*
        })?
    ) => {
        $(#[$meta])*
        ///
        /// This is the sending end.
        #[derive(LogicInterface, Default)]
        #[join = $receiver_name]
        pub struct $sender $(<const $width: usize>)? {
            $($(#[$doc])* pub $field: Signal<Out, $kind>,)*
            $($($(#[$back_doc])* pub $back_field: Signal<In, $back_kind>,)*)?
        }

        $(#[$meta])*
        ///
        /// This is the receiving end.
        #[derive(LogicInterface, Default)]
        #[join = $sender_name]
        pub struct $receiver $(<const $width: usize>)? {
            $($(#[$doc])* pub $field: Signal<In, $kind>,)*
            $($($(#[$back_doc])* pub $back_field: Signal<Out, $back_kind>,)*)?
        }
    };
}
pub(crate) use bundle;
